package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.copy.CopyHash;
import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.RecentWindows;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the job does with the windows of one time, without Flink: hash, group by key, compare. */
final class OurMatching implements HashBucket.Findings {
  /** The copies that met their original. */
  final BitSet found = new BitSet();

  OurMatching(Fleet fleet) {
    CopyRule rule =
        new CopyRule(
            new CopyHash("cells", 0.99),
            fleet.kind.metric(),
            true,
            1,
            0,
            0,
            0,
            new Mutes(List.of(), List.of()),
            stream -> null);
    Map<Long, List<HashBucket.Entry>> buckets = new HashMap<>();
    for (Window window : fleet.windows) {
      HashBucket.Entry entry = new HashBucket.Entry(new RecentWindows().next(window), 0);
      for (Long key : rule.hash().keys(entry.shingle())) {
        buckets.computeIfAbsent(key, any -> new ArrayList<>(1)).add(entry);
      }
    }
    buckets.values().forEach(entries -> new HashBucket().add(entries, 0, any -> rule, this));
  }

  @Override
  public void meet(Shingle follower, Shingle leader) {
    int id = Fleet.idOf(follower.stream());
    if (Fleet.isCopy(id) && Fleet.original(id) == Fleet.idOf(leader.stream())) {
      found.set(id);
    }
  }

  @Override
  public void repeat(Shingle own, PastMatch match) {
    throw new IllegalStateException("replays are off");
  }
}
