package io.wasserwatch.job.metric;

import java.util.Locale;

/** What the job gauges. Each is a Flink gauge in the group {@value CounterName#GROUP}. */
public enum GaugeName {
  /** The streams that have state. Sum it over subtasks. */
  STREAMS,
  /** Those of them that are not judged for drift yet. Sum it over subtasks. */
  STREAMS_WARMING_UP,
  /** The streams that there is room for. Sum it over subtasks. */
  STREAMS_CAPACITY,
  /** The wall clock minus the watermark, in milliseconds. */
  EVENT_TIME_LAG;

  public String metricName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
