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
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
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

  /** Those of joint alerts. */
  private final Set<String> devices = new HashSet<>();

  private final Set<Map<String, String>> labelSets = new HashSet<>();

  private final SortedSet<String> types = new TreeSet<>();
  private Alert.Severity severity = Alert.Severity.INFO;
  private double largestRatio;
  private @Nullable AlertRecord<C> lastResolved;
  private Instant onset = Instant.MAX;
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
  }

  /** Stays open for an alert that has not been read yet. */
  void await(String alertId) {
    open.add(alertId);
  }

  void stopAwaiting(String alertId) {
    open.remove(alertId);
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
    (first.isOfDevice() ? devices : streams).add(first.stream());
    labelSets.add(first.labels());
    onset = Collections.min(List.of(onset, first.onset()));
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

  /** The streams with an alert. If there are none, the devices with a joint one. */
  public int streams() {
    return named().size();
  }

  private Set<String> named() {
    return streams.isEmpty() ? devices : streams;
  }

  /** The values that its alerts have for each label. */
  public SortedMap<String, SortedSet<String>> labels() {
    SortedMap<String, SortedSet<String>> all = new TreeMap<>();
    labelSets.forEach(
        labels ->
            labels.forEach(
                (name, value) -> all.computeIfAbsent(name, any -> new TreeSet<>()).add(value)));
    return all;
  }

  /** Whether one of its alerts has labels that pass a test. */
  public boolean hasLabels(Predicate<Map<String, String>> test) {
    return labelSets.stream().anyMatch(test);
  }

  public boolean hasStream(Predicate<String> test) {
    return streams.stream().anyMatch(test) || devices.stream().anyMatch(test);
  }

  /** When the earliest of its changes began. */
  public Instant onset() {
    return onset;
  }

  /** The time of its first record. */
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

  /** The worst alert of the device that changed first. */
  public Episode<C> cause() {
    String device = Collections.min(episodes.values(), Episode.EARLIEST_FIRST).first().device();
    return episodes.values().stream()
        .filter(one -> one.first().device().equals(device))
        .min(Episode.WORST_FIRST)
        .orElseThrow();
  }

  /** The cause, and then the others as they began. */
  public List<Episode<C>> fromCause() {
    String cause = cause().id();
    return episodes.values().stream()
        .sorted(
            Comparator.<Episode<?>, Boolean>comparing(one -> !one.id().equals(cause))
                .thenComparing(Episode.EARLIEST_FIRST))
        .toList();
  }

  /** The first records of the cause, and of the worst alert of each of the worst other streams. */
  public List<AlertRecord<C>> leading(int most) {
    Set<String> named = new HashSet<>();
    return Stream.concat(Stream.of(cause()), episodes().stream())
        .map(Episode::first)
        .filter(alert -> named.add(alert.stream()))
        .limit(most)
        .toList();
  }

  /** "52 streams of plant-2", or the only stream's name. */
  public String title() {
    if (named().size() == 1) {
      return named().iterator().next();
    }
    String shared = Collections.min(named()) + "/";
    for (String name : named()) {
      while (!(name + "/").startsWith(shared)) {
        shared = shared.substring(0, shared.lastIndexOf('/', shared.length() - 2) + 1);
      }
    }
    return String.format(
            Locale.ROOT, "%,d %s", streams(), streams.isEmpty() ? "devices" : "streams")
        + (shared.length() < 2 ? "" : " of " + shared.substring(0, shared.length() - 1));
  }
}
