package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Layout.Tag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The latest clusters of a device, or the latest bursts of a group. Several are kept, since a small
 * effect of one fault may be confirmed after the next fault has begun.
 */
@Tag('d')
final class RecentClusters implements IncidentStore.Fact {
  private static final int KEPT = 4;

  final List<OnsetCluster> all = new ArrayList<>();
  long expiry = Long.MIN_VALUE;

  Optional<OnsetCluster> nearest(long onset, long reach) {
    return all.stream()
        .filter(cluster -> cluster.distanceTo(onset) <= reach)
        .min(Comparator.comparingLong(cluster -> cluster.distanceTo(onset)));
  }

  /** Begins a cluster with an onset that is known to one step. */
  OnsetCluster open(long time, AlertOnset onset) {
    long start = time - onset.age();
    OnsetCluster cluster = new OnsetCluster(start, start + Math.min(onset.age(), onset.step()));
    all.add(cluster);
    if (all.size() > KEPT) {
      all.remove(0);
    }
    return cluster;
  }
}
