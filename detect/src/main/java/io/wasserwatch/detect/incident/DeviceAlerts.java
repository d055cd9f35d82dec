package io.wasserwatch.detect.incident;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The alerts that have begun together on one device, or on one stream that has no device. */
final class DeviceAlerts implements IncidentStore.Fact {
  /** More make no difference to a severity. */
  static final int MOST_STREAMS = 3;

  final long start;
  long expiry = Long.MIN_VALUE;
  final List<String> streams = new ArrayList<>();

  /** Whether the first of them began in a burst. */
  boolean isInBurst;

  /** Set once the first of them has been sent. */
  @Nullable String incident;

  DeviceAlerts(long start) {
    this.start = start;
  }

  void add(String stream) {
    if (streams.size() < MOST_STREAMS && !streams.contains(stream)) {
      streams.add(stream);
    }
  }
}
