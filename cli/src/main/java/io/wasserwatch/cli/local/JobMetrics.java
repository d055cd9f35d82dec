package io.wasserwatch.cli.local;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;

/** The job's own metrics, summed over its subtasks. They can still be read after its end. */
public final class JobMetrics {
  private final Queue<Entry> counters = new ConcurrentLinkedQueue<>();

  /** By name and subtask, so that a restarted subtask takes the place of the one that failed. */
  private final Map<List<String>, Gauge<?>> gauges = new ConcurrentHashMap<>();

  /**
   * All of the job's metrics that exist now, by their name and labels in Prometheus's text format.
   */
  final Map<String, Metric> exposed = new ConcurrentSkipListMap<>();

  /** The names are those of Flink's own Prometheus reporter, which cannot be kept to loopback. */
  public String toPrometheus() {
    StringBuilder text = new StringBuilder();
    exposed.forEach(
        (series, metric) -> {
          if (metric instanceof Counter counter) {
            text.append(series + " " + counter.getCount() + "\n");
          } else if (metric instanceof Gauge<?> gauge && gauge.getValue() instanceof Number value) {
            text.append(series + " " + value + "\n");
          }
        });
    return text.toString();
  }

  void add(String name, String label, Counter counter) {
    counters.add(new Entry(name, label, counter));
  }

  void add(String name, String subtask, Gauge<?> gauge) {
    gauges.put(List.of(name, subtask), gauge);
  }

  public long of(CounterName count) {
    return sum(count, any -> true);
  }

  /** The firing alerts of one type. */
  public long alerts(Alert.Type type) {
    return sum(CounterName.ALERTS, type.label()::equals);
  }

  /** Each subtask's reading. */
  public LongStream of(GaugeName level) {
    return gauges.entrySet().stream()
        .filter(gauge -> gauge.getKey().get(0).equals(level.metricName()))
        .mapToLong(gauge -> ((Number) gauge.getValue().getValue()).longValue());
  }

  private long sum(CounterName count, Predicate<String> label) {
    return counters.stream()
        .filter(entry -> entry.name().equals(count.metricName()) && label.test(entry.label()))
        .mapToLong(entry -> entry.counter().getCount())
        .sum();
  }

  private record Entry(String name, String label, Counter counter) {}
}
