package io.wasserwatch.cli.console;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.control.PublishedWindows;
import io.wasserwatch.cli.control.StreamRow;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.report.PageData;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.kafka.TopicReader;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the topics say of a job now, as the JSON that the page draws. Thread-safe. */
final class FleetView {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  /** The most rows of any list that the page is sent. */
  private static final int ROWS = 200;

  /** In the order in which the fleet is listed. */
  private static final List<String> STATES =
      List.of("drifting", "alerting", "stale", "silenced", "warming-up", "normal", "unjudged");

  private static final Set<String> QUIET_STATES = Set.of("warming-up", "normal", "unjudged");

  /** The streams that a dialog names. */
  private static final int NAMED = 5;

  private final IncidentLog<String> incidents = new IncidentLog<>(ROWS);
  private final Map<String, StreamRow> streams = new TreeMap<>();
  private final Deque<ControlJson.Answer> changes = new ArrayDeque<>();
  private ControlJson.@Nullable JobStatus job;

  synchronized void addAlert(JsonNode alert) {
    incidents.add(JsonAlerts.recordOf(alert));
  }

  synchronized void addStream(ConsumerRecord<byte[], byte[]> record) {
    streams.compute(
        TopicReader.keyOf(record),
        (name, earlier) -> PublishedWindows.statusIn(record).map(StreamRow::of).orElse(null));
  }

  synchronized void addAnswer(ConsumerRecord<byte[], byte[]> record) {
    JobClient.readAnswers(
        record,
        status -> job = status,
        answer -> {
          changes.remove(answer);
          changes.addFirst(answer);
          if (changes.size() > ROWS) {
            changes.removeLast();
          }
        });
  }

  /**
   * The lists, cut down to what holds the search text, and to the streams in a state if one is
   * named.
   */
  synchronized ObjectNode overview(String typed, String state, long now) {
    List<String> search =
        List.of(
            Normalizer.normalize(typed, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .strip()
                .split("\\s+", -1));
    ObjectNode json = JSON.objectNode();
    json.putPOJO("changes", List.copyOf(changes))
        .putPOJO("silences", job == null ? List.of() : job.silencesAt(now));
    if (job != null) {
      json.putObject("job")
          .put("heard", job.time())
          .put("overdue", job.isOverdue(now))
          .put("watermark", Math.max(0, job.watermark()));
    }
    List<Incident<String>> all = incidents.all();
    ObjectNode open = json.putObject("open");
    all.stream()
        .filter(Incident::isOpen)
        .map(one -> one.severity().label())
        .forEach(severity -> open.put(severity, open.path(severity).asInt() + 1));
    ArrayNode listed = json.putArray("incidents");
    Stream.concat(
            all.stream().filter(Incident::isOpen),
            all.stream()
                .filter(one -> !one.isOpen())
                .sorted(Comparator.comparing(Incident<String>::latest).reversed()))
        .filter(one -> fits(one, search))
        .limit(ROWS)
        .forEach(one -> listed.add(row(one)));

    // A score knows only of drift, so the other types of alert are looked up.
    Map<String, SortedSet<String>> openTypes = new HashMap<>();
    for (AlertRecord<String> alert : openAlerts()) {
      openTypes.computeIfAbsent(alert.stream(), any -> new TreeSet<>()).add(alert.type());
    }

    Map<String, List<ObjectNode>> byState = new LinkedHashMap<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    STATES.forEach(each -> byState.put(each, new ArrayList<>()));
    streams.forEach(
        (name, row) -> {
          String scored = row.state(name, job, now);
          String own =
              openTypes.containsKey(name) && QUIET_STATES.contains(scored) ? "alerting" : scored;
          counts.merge(own, 1, Integer::sum);
          List<ObjectNode> rows = requireNonNull(byState.get(own));
          if (rows.size() < ROWS && (state.isEmpty() || state.equals(own)) && holds(name, search)) {
            rows.add(
                row.toJson(name, own)
                    .put("end", row.end())
                    .put("level", row.level())
                    .put("ratio", row.ratio())
                    .putPOJO("open", openTypes.get(name)));
          }
        });
    json.putPOJO("states", counts)
        .putArray("streams")
        .addAll(byState.values().stream().flatMap(List::stream).limit(ROWS).toList());
    return json;
  }

  private static boolean holds(String name, List<String> words) {
    return words.stream().allMatch(name.toLowerCase(Locale.ROOT)::contains);
  }

  /**
   * Each word must begin the id, or be in a stream's name or in a label such as {@code team=pumps}.
   */
  private static boolean fits(Incident<String> incident, List<String> words) {
    List<String> labels = new ArrayList<>();
    incident
        .labels()
        .forEach((name, values) -> values.forEach(value -> labels.add(name + "=" + value)));
    return words.stream()
        .allMatch(
            word ->
                incident.id().startsWith(word)
                    || incident.hasStream(name -> holds(name, List.of(word)))
                    || labels.stream().anyMatch(label -> holds(label, List.of(word))));
  }

  private ObjectNode row(Incident<String> incident) {
    ObjectNode json = PageData.row(incident);
    faultOf(incident.cause().id()).ifPresent(name -> json.put("fault", name));
    return json;
  }

  /** The name under which an alert was marked as a known fault. */
  synchronized Optional<String> faultOf(String alertId) {
    return Optional.ofNullable(job).map(status -> status.faults().get(alertId));
  }

  /** An incident's row, and all of its alerts from the cause on, or one of them. */
  record Chosen(ObjectNode row, List<Episode<String>> alerts) {}

  /** Finds an alert, or an incident if the alert's id is empty. */
  synchronized Chosen find(String incidentId, String alertId) {
    Function<String, RunException> unknown =
        what ->
            new RunException(what + " is unknown here; it ended long ago, or is of another job");
    if (alertId.isEmpty()) {
      return incidents
          .find(incidentId)
          .map(one -> new Chosen(row(one), one.fromCause()))
          .orElseThrow(() -> unknown.apply("the incident " + Quote.of(incidentId)));
    }
    for (Incident<String> one : incidents.all()) {
      Optional<Episode<String>> alert = one.episode(alertId);
      if (alert.isPresent()) {
        return new Chosen(row(one), List.of(alert.get()));
      }
    }
    throw unknown.apply("the alert " + Quote.of(alertId));
  }

  /** The latest first. */
  synchronized List<Episode<String>> alertsOf(String stream, int most) {
    return incidents.all().stream()
        .filter(one -> one.hasStream(stream::equals))
        .flatMap(one -> one.episodes().stream())
        .filter(one -> one.first().stream().equals(stream))
        .sorted(Comparator.comparing(one -> one.first().time(), Comparator.reverseOrder()))
        .limit(most)
        .toList();
  }

  synchronized boolean hasStream(String name) {
    return streams.containsKey(name);
  }

  synchronized List<String> streamNames() {
    return List.copyOf(streams.keySet());
  }

  /** The patterns, with the streams that they fit, and the devices with an open joint alert. */
  ObjectNode scope(List<String> patterns) {
    List<Glob> globs = patterns.stream().map(Glob::new).toList();
    Predicate<String> fits = name -> globs.stream().anyMatch(glob -> glob.matches(name));
    List<String> fitting = streamNames().stream().filter(fits).toList();
    List<String> devices =
        openAlerts().stream()
            .filter(AlertRecord::isOfDevice)
            .map(AlertRecord::stream)
            .filter(fits)
            .sorted()
            .toList();
    return JSON.objectNode()
        .putPOJO("patterns", patterns)
        .put("streams", fitting.size())
        .put("devices", devices.size())
        .put(
            "names", Words.some(Stream.concat(fitting.stream(), devices.stream()).toList(), NAMED));
  }

  private synchronized List<AlertRecord<String>> openAlerts() {
    return incidents.open().stream()
        .flatMap(one -> one.openEpisodes().stream())
        .map(Episode::first)
        .toList();
  }
}
