package io.wasserwatch.cli.incident;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.detect.episode.Alert;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The alerts that share an incident, as consumers of the topic read them. */
public final class Incident {
  /** The most severe first, then the open ones, the largest, the longest, and the furthest out. */
  public static final Comparator<Incident> WORST_FIRST =
      Comparator.comparing(Incident::severity)
          .thenComparing(Incident::isOpen)
          .thenComparingInt(Incident::streams)
          .thenComparing(incident -> incident.isOpen() ? Duration.ZERO : incident.duration())
          .thenComparingDouble(incident -> incident.largestRatio)
          .reversed()
          .thenComparing(Incident::id);

  private static final Comparator<Member> WORST_ALERT_FIRST =
      Comparator.comparing(Member::severity)
          .thenComparingDouble(Member::ratio)
          .reversed()
          .thenComparing(Member::stream);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** An alert. Its records are kept as text, which takes a quarter of the room. */
  private record Member(
      String stream,
      Alert.Severity severity,
      double ratio,
      String first,
      @Nullable String resolved) {}

  private final String id;

  private final Map<String, Member> alerts = new LinkedHashMap<>();

  private final Set<String> open = new HashSet<>();
  private final Set<String> streams = new HashSet<>();
  private final SortedSet<String> types = new TreeSet<>();
  private Alert.Severity severity = Alert.Severity.INFO;
  private double largestRatio;
  private @Nullable String lastResolved;
  private Instant start = Instant.MAX;
  private Instant latest = Instant.MIN;

  Incident(String id) {
    this.id = id;
  }

  /**
   * The incident of a record. One that an earlier release wrote has none, and gets the one that the
   * job gives its resolution.
   */
  public static String idOf(JsonNode record) {
    return record.hasNonNull("incident")
        ? record.get("incident").asText()
        : Alert.incidentOpenedBy(record.path("id").asText());
  }

  public static boolean isFiring(JsonNode record) {
    return record.path("status").asText().equals("firing");
  }

  public static Alert.Severity severityOf(JsonNode record) {
    return switch (record.path("severity").asText()) {
      case "info" -> Alert.Severity.INFO;
      case "critical" -> Alert.Severity.CRITICAL;
      default -> Alert.Severity.WARNING;
    };
  }

  /** A record that comes again changes nothing. */
  void add(JsonNode record) {
    String alert = record.path("id").asText();
    Member member =
        alerts.computeIfAbsent(
            alert,
            id ->
                new Member(
                    record.path("stream").asText(),
                    severityOf(record),
                    ratio(record),
                    record.toString(),
                    null));
    if (!isFiring(record)) {
      lastResolved = record.toString();
      alerts.put(
          alert,
          new Member(
              member.stream(), member.severity(), member.ratio(), member.first(), lastResolved));
      open.remove(alert);
      // The incident goes on in the successor, whose record may not have been read yet.
      if (record.hasNonNull("superseded_by")
          && !alerts.containsKey(record.get("superseded_by").asText())) {
        open.add(record.get("superseded_by").asText());
      }
    } else if (member.resolved() == null) {
      open.add(alert);
    }
    largestRatio = Math.max(largestRatio, member.ratio());
    streams.add(record.path("stream").asText());
    types.add(record.path("type").asText());
    severity = Collections.max(List.of(severity, severityOf(record)));
    Instant time = Instant.parse(record.path("time").asText());
    start = Collections.min(List.of(start, time));
    latest = Collections.max(List.of(latest, time));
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
  public Optional<JsonNode> lastResolved() {
    return Optional.ofNullable(lastResolved).map(Incident::parse);
  }

  /** Its alerts' type, or "incident" if they have several. */
  public String type() {
    return types.size() == 1 ? types.first() : "incident";
  }

  /** The firing records of the alerts that are open. */
  public List<JsonNode> firing() {
    return alerts.values().stream()
        .filter(alert -> alert.resolved() == null)
        .sorted(WORST_ALERT_FIRST)
        .map(alert -> parse(alert.first()))
        .toList();
  }

  /**
   * The first record of each of the worst alerts, open ones first, and the resolved one if there is
   * any.
   */
  public List<List<JsonNode>> episodes(int most) {
    return alerts.values().stream()
        .sorted(
            Comparator.comparing((Member alert) -> alert.resolved() != null)
                .thenComparing(WORST_ALERT_FIRST))
        .limit(most)
        .map(Incident::records)
        .toList();
  }

  /** The same for all alerts of one stream. */
  public List<List<JsonNode>> episodesOf(String stream) {
    return alerts.values().stream()
        .filter(alert -> alert.stream().equals(stream))
        .map(Incident::records)
        .toList();
  }

  private static List<JsonNode> records(Member alert) {
    return Stream.concat(Stream.of(alert.first()), Stream.ofNullable(alert.resolved()))
        .map(Incident::parse)
        .toList();
  }

  private static JsonNode parse(String record) {
    try {
      return JSON.readTree(record);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** The worst alert of each of the worst streams. */
  public List<JsonNode> worst(int most) {
    Set<String> named = new HashSet<>();
    return alerts.values().stream()
        .sorted(WORST_ALERT_FIRST)
        .filter(alert -> named.add(alert.stream()))
        .limit(most)
        .map(alert -> parse(alert.first()))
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

  /** The distance in thresholds. A copy lies below its threshold, and counts as 1. */
  private static double ratio(JsonNode alert) {
    double threshold = alert.path("threshold").asDouble();
    return threshold > 0 ? Math.max(1, alert.path("distance").asDouble() / threshold) : 1;
  }
}
