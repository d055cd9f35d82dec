package io.wasserwatch.cli.incident;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.detect.Alert;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** The alerts that share an incident, as consumers of the topic read them. */
public final class Incident {
  /** The most severe first, then the largest, then the one furthest over its threshold. */
  public static final Comparator<Incident> WORST_FIRST =
      Comparator.comparing(Incident::severity)
          .thenComparingInt(Incident::streams)
          .thenComparingDouble(incident -> ratio(incident.worst(1).get(0)))
          .reversed()
          .thenComparing(Incident::id);

  private static final Comparator<JsonNode> WORST_ALERT_FIRST =
      Comparator.comparing(Incident::severityOf)
          .thenComparingDouble(Incident::ratio)
          .reversed()
          .thenComparing(alert -> alert.path("stream").asText());

  private final String id;

  /** Each alert's first record that was seen, by its id. */
  private final Map<String, JsonNode> alerts = new LinkedHashMap<>();

  private final Set<String> open = new HashSet<>();
  private final Set<String> streams = new HashSet<>();
  private final SortedSet<String> types = new TreeSet<>();
  private Alert.Severity severity = Alert.Severity.INFO;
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
    boolean isNew = alerts.putIfAbsent(alert, record) == null;
    if (!isFiring(record)) {
      open.remove(alert);
    } else if (isNew) {
      open.add(alert);
    }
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

  public Instant start() {
    return start;
  }

  /** The time of its latest record. */
  public Instant latest() {
    return latest;
  }

  /** Its alerts' type, or "incident" if they have several. */
  public String type() {
    return types.size() == 1 ? types.first() : "incident";
  }

  /** The firing records of the alerts that are open. */
  public List<JsonNode> firing() {
    return alerts.entrySet().stream()
        .filter(alert -> open.contains(alert.getKey()))
        .map(Map.Entry::getValue)
        .sorted(WORST_ALERT_FIRST)
        .toList();
  }

  /** The worst alert of each of the worst streams. */
  public List<JsonNode> worst(int most) {
    Set<String> named = new HashSet<>();
    return alerts.values().stream()
        .sorted(WORST_ALERT_FIRST)
        .filter(alert -> named.add(alert.path("stream").asText()))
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
    return String.format(Locale.ROOT, "%,d stream%s", count, count == 1 ? "" : "s")
        + (device.isEmpty() ? "" : " of " + device);
  }

  /** A copy is worse the nearer it is, so only the other types have a size. */
  private static double ratio(JsonNode alert) {
    double threshold = alert.path("threshold").asDouble();
    return threshold > 0 ? Math.max(1, alert.path("distance").asDouble() / threshold) : 1;
  }
}
