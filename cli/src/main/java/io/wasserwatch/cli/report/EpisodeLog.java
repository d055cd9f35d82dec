package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The episodes of most interest, up to a fixed number. */
final class EpisodeLog {
  private final int capacity;
  private final Map<String, Episode> byId = new HashMap<>();
  private final NavigableSet<Episode> ranked = new TreeSet<>(Episode.BY_INTEREST);
  private long leftOut;

  EpisodeLog(int capacity) {
    this.capacity = capacity;
  }

  void add(Alert record) {
    Episode known = byId.get(record.id());
    if (known != null) {
      ranked.remove(known);
    }
    Episode episode = known == null ? new Episode(record, record) : known.with(record);
    byId.put(record.id(), episode);
    ranked.add(episode);
    if (ranked.size() > capacity) {
      Episode dropped = requireNonNull(ranked.pollLast());
      byId.remove(dropped.first().id());
      leftOut += dropped.beganInThisRun() ? 1 : 0;
    }
  }

  /** In the order of {@link Episode#BY_INTEREST}. */
  List<Episode> episodes() {
    return List.copyOf(ranked);
  }

  long leftOut() {
    return leftOut;
  }
}
