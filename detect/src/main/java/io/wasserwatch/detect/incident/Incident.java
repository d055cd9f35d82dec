package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The episodes that share an incident, folded from their records.
 *
 * @param <C> the form of a whole record
 */
public final class Incident<C> {
  /** The most severe first, then the open ones, the largest, the longest, and the furthest out. */
  public static final Comparator<Incident<?>> WORST_FIRST =
      Comparator.<Incident<?>, Alert.Severity>comparing(Incident::severity)
          .thenComparing(Incident::isOpen)
          .thenComparingInt(Incident::streams)
          .thenComparing(incident -> incident.isOpen() ? Duration.ZERO : incident.duration())
          .thenComparingDouble(incident -> incident.largestRatio)
          .reversed()
          .thenComparing(Incident::id);

  private final String id;
  private final Map<String, Episode<C>> episodes = new LinkedHashMap<>();
  private final Set<String> open = new HashSet<>();
  private final Set<String> streams = new HashSet<>();
  private final SortedSet<String> types = new TreeSet<>();
  private Alert.Severity severity = Alert.Severity.INFO;
  private double largestRatio;
  private @Nullable AlertRecord<C> lastResolved;
  private Instant start = Instant.MAX;
  private Instant latest = Instant.MIN;

  Incident(String id) {
    this.id = id;
  }

  /** The incidents of a complete list of episodes, the worst first. */
  public static <C> List<Incident<C>> allOf(List<Episode<C>> episodes) {
    Map<String, Incident<C>> byId = new HashMap<>();
    episodes.forEach(one -> byId.computeIfAbsent(one.first().incident(), Incident::new).put(one));
    return byId.values().stream().sorted(WORST_FIRST).toList();
  }

  void add(AlertRecord<C> record) {
    Episode<C> known = episodes.get(record.id());
    put(known == null ? Episode.of(record) : known.with(record));
    // The incident goes on in the successor, whose record may not have been read yet.
    if (record.supersededBy() != null && !episodes.containsKey(record.supersededBy())) {
      open.add(record.supersededBy());
    }
  }

  private void put(Episode<C> episode) {
    episodes.put(episode.id(), episode);
    if (episode.isOpen()) {
      open.add(episode.id());
    } else {
      open.remove(episode.id());
      lastResolved = episode.last();
    }
    AlertRecord<C> first = episode.first();
    largestRatio = Math.max(largestRatio, first.ratio());
    streams.add(first.stream());
    types.add(first.type());
    severity = Collections.max(List.of(severity, first.severity()));
    start = Collections.min(List.of(start, first.time()));
    latest = Collections.max(List.of(latest, episode.last().time()));
  }

  public String id() {
    return id;
  }

  /** The highest of its alerts'. */
  public Alert.Severity severity() {
    return severity;
  }

  public boolean isOpen() {
    return !open.isEmpty();
  }

  public int streams() {
    return streams.size();
  }

  public boolean hasStream(Predicate<String> test) {
    return streams.stream().anyMatch(test);
  }

  public Instant start() {
    return start;
  }

  /** The time of its latest record. */
  public Instant latest() {
    return latest;
  }

  /** From its first record to its latest. */
  public Duration duration() {
    return Duration.between(start, latest);
  }

  /** The resolved record that was read last, which says why an incident has ended. */
  public Optional<AlertRecord<C>> lastResolved() {
    return Optional.ofNullable(lastResolved);
  }

  /** Its alerts' type, or "incident" if they have several. */
  public String type() {
    return types.size() == 1 ? types.first() : "incident";
  }

  public int alerts() {
    return episodes.size();
  }

  public Optional<Episode<C>> episode(String alertId) {
    return Optional.ofNullable(episodes.get(alertId));
  }

  /** The worst first. */
  public List<Episode<C>> episodes() {
    return episodes.values().stream().sorted(Episode.WORST_FIRST).toList();
  }

  /** Those that are open, the worst first. */
  public List<Episode<C>> openEpisodes() {
    return episodes.values().stream().filter(Episode::isOpen).sorted(Episode.WORST_FIRST).toList();
  }

  /** The first record of the worst alert of each of the worst streams. */
  public List<AlertRecord<C>> worst(int most) {
    Set<String> named = new HashSet<>();
    return episodes().stream()
        .map(Episode::first)
        .filter(alert -> named.add(alert.stream()))
        .limit(most)
        .toList();
  }

  /** "52 streams of plant-2", or the only stream's name. */
  public String title() {
    if (streams.size() == 1) {
      return streams.iterator().next();
    }
    String shared = Collections.min(streams) + "/";
    for (String stream : streams) {
      while (!(stream + "/").startsWith(shared)) {
        shared = shared.substring(0, shared.lastIndexOf('/', shared.length() - 2) + 1);
      }
    }
    String device = shared.isEmpty() ? "" : shared.substring(0, shared.length() - 1);
    // A joint alert names the device itself, which is no stream.
    int count = streams.size() - (streams.contains(device) ? 1 : 0);
    if (count == 1) {
      return Collections.max(streams);
    }
    return String.format(Locale.ROOT, "%,d streams", count)
        + (device.isEmpty() ? "" : " of " + device);
  }
}
