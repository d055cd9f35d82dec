package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.copy.CopyHash;
import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.RecentWindows;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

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
    List<HashBucket.Hashed> hashed = new ArrayList<>();
    for (Window window : fleet.windows) {
      Shingle shingle = new RecentWindows().next(window);
      hashed.add(new HashBucket.Hashed(PackedShingle.of(shingle), rule.hash().keys(shingle)));
    }
    HashBucket.fillOnce(hashed, any -> rule, this);
  }

  @Override
  public void meet(PackedShingle follower, PackedShingle leader) {
    int id = Fleet.idOf(follower.get().stream());
    if (Fleet.isCopy(id) && Fleet.original(id) == Fleet.idOf(leader.get().stream())) {
      found.set(id);
    }
  }

  @Override
  public void repeat(Shingle own, PastMatch match) {
    throw new IllegalStateException("replays are off");
  }
}
