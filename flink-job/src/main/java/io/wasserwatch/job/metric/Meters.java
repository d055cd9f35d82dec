package io.wasserwatch.job.metric;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.option.Values;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** One operator's metrics. A counter appears when it is declared, or else first used. */
public final class Meters {
  private final MetricGroup group;
  private final Map<Count, Counter> plain = new EnumMap<>(Count.class);
  private final Map<List<Object>, Counter> labelled = new HashMap<>();

  public Meters(MetricGroup operator) {
    group = operator.addGroup(Count.GROUP);
  }

  /** Shows counters at zero. A dashboard would miss the step by which one comes into being. */
  public void declare(Count... counts) {
    for (Count count : counts) {
      switch (count) {
        case DEAD_LETTERS -> Arrays.stream(DeadLetter.Cause.values()).forEach(this::deadLetters);
        case ALERTS, ALERTS_RESOLVED ->
            Arrays.stream(Alert.Type.values()).forEach(type -> alerts(count, type));
        default -> add(count, 0);
      }
    }
  }

  public void add(Count count, long amount) {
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
    Count count = alert.status() == Alert.Status.FIRING ? Count.ALERTS : Count.ALERTS_RESOLVED;
    alerts(count, alert.type()).inc();
  }

  public void gauge(Level level, Gauge<Long> gauge) {
    group.gauge(level.metricName(), gauge);
  }

  private Counter deadLetters(DeadLetter.Cause cause) {
    return labelled(Count.DEAD_LETTERS, "reason", Values.wordFor(cause));
  }

  private Counter alerts(Count count, Alert.Type type) {
    return labelled(count, "type", type.label());
  }

  private Counter labelled(Count count, String label, String value) {
    return labelled.computeIfAbsent(
        List.of(count, value), key -> group.addGroup(label, value).counter(count.metricName()));
  }
}
