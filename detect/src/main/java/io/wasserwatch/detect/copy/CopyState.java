package io.wasserwatch.detect.copy;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Episodes;
import java.util.ArrayList;
import java.util.List;

/**
 * One stream's pairs with the streams that it may be a copy of, and its near-duplicate episodes.
 */
public final class CopyState {
  Episodes episodes = new Episodes();

  final List<Pair> pairs = new ArrayList<>(1);

  /** Goes on with an alert that the exact join has opened, or an earlier release. */
  public static CopyState inheriting(Episodes episodes) {
    CopyState state = new CopyState();
    state.episodes = episodes;
    Alert open = requireNonNull(episodes.open());
    Pair pair = new Pair(requireNonNull(open.match()));
    pair.nats = Evidence.ENOUGH;
    pair.windows = Integer.MAX_VALUE;
    pair.since = open.evidence().window().start();
    pair.comparedAt = Long.MAX_VALUE;
    if (open.evidence().detail() instanceof Detail.Likeness likeness) {
      pair.lag = open.evidence().window().end() - likeness.matchWindow().end();
    }
    state.pairs.add(pair);
    return state;
  }

  public Episodes episodes() {
    return episodes;
  }

  public boolean isEmpty() {
    return pairs.isEmpty() && episodes.open() == null;
  }
}
