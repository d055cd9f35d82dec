package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The episodes that the page has room for. */
final class ListedEpisodes {
  /** Those that page before those for the record, open ones before ended ones, then the latest. */
  private static final Comparator<Episode<String>> BY_INTEREST =
      Comparator.comparing((Episode<String> one) -> one.first().severity() == Alert.Severity.INFO)
          .thenComparing(one -> !one.isOpen())
          .thenComparing(one -> one.first().time(), Comparator.reverseOrder())
          .thenComparing(one -> one.first().stream())
          .thenComparing(Episode::id);

  private final int capacity;
  private final Map<String, Episode<String>> byId = new HashMap<>();
  private final NavigableSet<Episode<String>> ranked = new TreeSet<>(BY_INTEREST);
  private long leftOut;

  ListedEpisodes(int capacity) {
    this.capacity = capacity;
  }

  void add(AlertRecord<String> record) {
    Episode<String> known = byId.get(record.id());
    if (known != null) {
      ranked.remove(known);
    }
    Episode<String> episode = known == null ? Episode.of(record) : known.with(record);
    byId.put(record.id(), episode);
    ranked.add(episode);
    if (ranked.size() > capacity) {
      Episode<String> dropped = requireNonNull(ranked.pollLast());
      byId.remove(dropped.id());
      leftOut += dropped.hasStart() ? 1 : 0;
    }
  }

  /** Those of most interest first. */
  List<Episode<String>> episodes() {
    return List.copyOf(ranked);
  }

  long leftOut() {
    return leftOut;
  }
}
