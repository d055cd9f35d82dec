package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.episode.Alert;
import org.jspecify.annotations.Nullable;

/** The {@link IncidentGrouper}'s state: values by key, each of which is gone after a time. */
public interface IncidentStore {
  /** What is stored. */
  sealed interface Fact permits StreamCount, AlertRate, RecentClusters, Membership, Progress {}

  /** The incident of an open alert, and its severity there. */
  @Tag('m')
  record Membership(String incident, Alert.Severity severity) implements Fact {}

  /** By when an incident had begun, and how many of its alerts are open. */
  @Tag('p')
  record Progress(long onset, long openAlerts) implements Fact {}

  /** The value, unless it expired before the given time. */
  @Nullable Fact get(String key, long time) throws Exception;

  void put(String key, Fact value, long expiry) throws Exception;

  void remove(String key) throws Exception;
}
