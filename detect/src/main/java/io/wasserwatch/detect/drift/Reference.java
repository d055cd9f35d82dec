package io.wasserwatch.detect.drift;

import java.util.ArrayList;
import java.util.List;

/** One test's own past: its views, and their scores. */
final class Reference {
  /** Over the last week, or for the day's view the last 15 days. It stands still in an episode. */
  final Sample<QuantileVector, ViewMatrix> normal = new Sample<>(new ViewMatrix());

  /** The last two views before any episode, which the sample may have passed over. */
  final List<QuantileVector> latest = new ArrayList<>();

  /** Over the whole of the open episode, and its last two views. */
  final Sample<QuantileVector, List<QuantileVector>> episode = new Sample<>(new ArrayList<>());

  final List<QuantileVector> latestOfEpisode = new ArrayList<>();

  ScoreHistory history;

  Reference(DriftTest test) {
    history = new ScoreHistory(test);
  }

  /** What becomes of an episode's views when it ends. */
  enum Ending {
    /** A grave fault leaves no trace, so that it is told each time. */
    DROPPED,
    /** They count for the share of the time that they took. */
    MERGED,
    /** The change is normal now, so they all count. */
    ACCEPTED
  }

  /** Values get the most room, and curves less, so that a stream's state stays within 48 KB. */
  static int capacity(DriftTest test, Grid grid) {
    return (test == DriftTest.VALUES ? 96 : 48) / (grid.isForCurves() ? 2 : 1);
  }

  /** The views before a step. Those of the open episode count only if they are asked for. */
  List<QuantileVector> before(long step, boolean withEpisode) {
    Past views = new Past(normal.items.prefix(step));
    views.append(latest, step);
    if (withEpisode) {
      views.append(episode.items, step);
      views.append(latestOfEpisode, step);
    }
    return views;
  }

  void add(DriftTest test, QuantileVector view, boolean inEpisode, int capacity, double horizon) {
    if (inEpisode) {
      episode.offer(view, capacity / 4, Double.POSITIVE_INFINITY);
    } else {
      normal.offer(view, capacity, horizon);
    }
    if (test.span == 1) {
      List<QuantileVector> last = inEpisode ? latestOfEpisode : latest;
      last.add(view);
      last.subList(0, Math.max(0, last.size() - 2)).clear();
    }
  }

  void endEpisode(Ending ending, int capacity, double horizon) {
    if (ending == Ending.ACCEPTED) {
      normal.items.addAll(episode.items);
      normal.items.subList(0, Math.max(0, normal.items.size() - capacity)).clear();
      normal.seen += episode.seen;
    } else if (ending == Ending.MERGED) {
      for (QuantileVector view : episode.items) {
        boolean isKept = false;
        for (long i = 0; i < episode.seen / episode.items.size() && !isKept; i++) {
          isKept = normal.offer(view, capacity, horizon);
        }
      }
    }
    if (ending == Ending.ACCEPTED && !latestOfEpisode.isEmpty()) {
      latest.addAll(latestOfEpisode);
      latest.subList(0, Math.max(0, latest.size() - 2)).clear();
    }
    episode.items.clear();
    episode.seen = 0;
    latestOfEpisode.clear();
    history.beforeEpisode = history.latest;
  }
}
