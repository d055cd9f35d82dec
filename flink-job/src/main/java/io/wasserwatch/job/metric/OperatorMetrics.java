package io.wasserwatch.job.metric;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.option.parser.Values;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** One operator's metrics. A counter appears when it is declared, or else first used. */
public final class OperatorMetrics {
  private final MetricGroup group;
  private final Map<CounterName, Counter> plain = new EnumMap<>(CounterName.class);
  private final Map<List<Object>, Counter> labelled = new HashMap<>();

  public OperatorMetrics(MetricGroup operator) {
    group = operator.addGroup(CounterName.GROUP);
  }

  /** Shows counters at zero. A dashboard would miss the step by which one comes into being. */
  public void declare(CounterName... counts) {
    for (CounterName count : counts) {
      switch (count) {
        case DEAD_LETTERS -> Arrays.stream(DeadLetter.Cause.values()).forEach(this::deadLetters);
        case ALERTS, ALERTS_RESOLVED ->
            Arrays.stream(Alert.Type.values()).forEach(type -> alerts(count, type));
        case INCIDENTS ->
            Arrays.stream(Alert.Severity.values())
                .forEach(severity -> labelled(count, "severity", severity.label()));
        default -> add(count, 0);
      }
    }
  }

  public void add(CounterName count, long amount) {
    Counter counter = plain.get(count);
    if (counter == null) {
      counter = group.counter(count.metricName());
      plain.put(count, counter);
    }
    counter.inc(amount);
  }

  public void count(DeadLetter letter) {
    deadLetters(letter.cause()).inc();
  }

  public void count(Alert alert) {
    CounterName count =
        alert.status() == Alert.Status.FIRING ? CounterName.ALERTS : CounterName.ALERTS_RESOLVED;
    alerts(count, alert.type()).inc();
  }

  public void countIncident(Alert.Severity severity) {
    labelled(CounterName.INCIDENTS, "severity", severity.label()).inc();
  }

  public void gauge(GaugeName level, Gauge<Long> gauge) {
    group.gauge(level.metricName(), gauge);
  }

  private Counter deadLetters(DeadLetter.Cause cause) {
    return labelled(CounterName.DEAD_LETTERS, "reason", Values.wordFor(cause));
  }

  private Counter alerts(CounterName count, Alert.Type type) {
    return labelled(count, "type", type.label());
  }

  private Counter labelled(CounterName count, String label, String value) {
    return labelled.computeIfAbsent(
        List.of(count, value), key -> group.addGroup(label, value).counter(count.metricName()));
  }
}
