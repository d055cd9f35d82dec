package io.wasserwatch.job.metric;

import java.util.Locale;

/** What the job counts. Each is a Flink counter in the group {@value #GROUP}. */
public enum CounterName {
  /** Usable records. */
  RECORDS,
  MISSING_VALUES,
  /** By {@code reason}. Late records have the reason {@code late}. */
  DEAD_LETTERS,
  WINDOWS,
  /** Windows that were measured against a baseline. */
  WINDOWS_JUDGED,
  /** Windows that had too few samples, and were pooled with the next. */
  WINDOWS_POOLED,
  /** Curves of zeros, which have no cosine. */
  WINDOWS_SKIPPED,
  /** Windows that missed matching, because their stream lags or leads the fleet. */
  WINDOWS_OUT_OF_STEP,
  /** Windows with too few distinct values to match anything. */
  WINDOWS_TOO_PLAIN,
  /** Windows that were sent to their hash buckets. */
  WINDOWS_HASHED,
  /** The copies of windows that were sent to be matched. */
  WINDOWS_ROUTED,
  /** The copies of windows that have been held against the others of their bucket or route. */
  MATCH_QUERIES,
  /** The pairs that no bound ruled out, and that were measured exactly. */
  MATCH_CANDIDATES,
  /** Windows that were looked up in their hash buckets, under {@code --replays}. */
  REPLAY_QUERIES,
  /** Windows of a device's rows, under {@code --detect joint}. */
  DEVICE_WINDOWS,
  /** Those of them that were measured against a baseline. */
  DEVICE_WINDOWS_JUDGED,
  /** Readings that their stream took, but that came after their device's row was made. */
  DEVICE_READINGS_LATE,
  /**
   * Readings of a device that has too many sensors, or too many readings ahead of the watermark.
   */
  DEVICE_READINGS_OVER_LIMIT,
  /** Samples at the end of bounded input that fill no count window. */
  SAMPLES_LEFT_OVER,
  /** Streams that started over, because their options changed across a restore. */
  STREAMS_RESET,
  /** Streams that had no data for {@code --forget-after}. */
  STREAMS_FORGOTTEN,
  /** Names that had come only once, and gave way because the job was full. */
  STREAMS_EVICTED,
  /** Offsets that the broker deleted before the job had read them. */
  RECORDS_LOST,
  /** Streams that began a new baseline by {@code --relearn}. */
  STREAMS_RELEARNED,
  /** Incidents, by the {@code severity} of their first alert. */
  INCIDENTS,
  /** Windows of silenced streams. */
  WINDOWS_SILENCED,
  /** Statuses of streams that could not be published, under {@code --control}. */
  STATUSES_DROPPED,
  /** Firing records, by {@code type}. */
  ALERTS,
  /** Resolved records, by {@code type}. */
  ALERTS_RESOLVED;

  public static final String GROUP = "wasserwatch";

  public String metricName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
