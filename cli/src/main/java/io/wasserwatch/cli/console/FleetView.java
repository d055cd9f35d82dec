package io.wasserwatch.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.control.PublishedWindows;
import io.wasserwatch.cli.control.StreamRow;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.report.IncidentJson;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import io.wasserwatch.job.control.ControlJson;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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
      List.of("drifting", "stale", "silenced", "warming-up", "normal", "unjudged");

  private final IncidentLog<String> incidents = new IncidentLog<>(ROWS);
  private final Map<String, StreamRow> streams = new TreeMap<>();
  private final Deque<ControlJson.Answer> changes = new ArrayDeque<>();
  private ControlJson.@Nullable JobStatus job;

  synchronized void addAlert(JsonNode alert) {
    incidents.add(JsonAlerts.recordOf(alert));
  }

  synchronized void addStream(ConsumerRecord<byte[], byte[]> record) {
    streams.compute(
        new String(requireNonNullElse(record.key(), new byte[0]), UTF_8),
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
  synchronized ObjectNode overview(String search, String state, long now) {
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
        .forEach(
            one -> open.put(one.severity().label(), open.path(one.severity().label()).asInt() + 1));
    ArrayNode listed = json.putArray("incidents");
    Stream.concat(
            all.stream().filter(Incident::isOpen),
            all.stream()
                .filter(one -> !one.isOpen())
                .sorted(Comparator.comparing(Incident<String>::latest).reversed()))
        .filter(one -> one.id().startsWith(search) || one.hasStream(name -> holds(name, search)))
        .limit(ROWS)
        .forEach(one -> listed.add(IncidentJson.row(one)));

    Map<String, List<ObjectNode>> byState = new LinkedHashMap<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    STATES.forEach(each -> byState.put(each, new ArrayList<>()));
    streams.forEach(
        (name, row) -> {
          String own = row.state(name, job, now);
          counts.merge(own, 1, Integer::sum);
          List<ObjectNode> rows = requireNonNull(byState.get(own));
          if (rows.size() < ROWS && (state.isEmpty() || state.equals(own)) && holds(name, search)) {
            rows.add(
                row.toJson(name, own)
                    .put("end", row.end())
                    .put("level", row.level())
                    .put("ratio", row.ratio()));
          }
        });
    json.putPOJO("states", counts)
        .putArray("streams")
        .addAll(byState.values().stream().flatMap(List::stream).limit(ROWS).toList());
    return json;
  }

  private static boolean holds(String name, String search) {
    return search.isEmpty() || name.toLowerCase(Locale.ROOT).contains(search);
  }

  /** An incident with the records of its worst alerts, open ones first. */
  synchronized Optional<ObjectNode> incident(String id) {
    return incidents
        .find(id)
        .map(
            one -> {
              List<Episode<String>> worst =
                  one.episodes().stream()
                      .sorted(Comparator.comparing(alert -> !alert.isOpen()))
                      .limit(IncidentJson.LANES)
                      .toList();
              return IncidentJson.withLanes(one, worst)
                  .putPOJO("records", worst.stream().map(FleetView::records).toList());
            });
  }

  /** The records of a stream's alerts. */
  synchronized List<List<JsonNode>> alertsOf(String stream) {
    return incidents.all().stream()
        .filter(one -> one.hasStream(stream::equals))
        .limit(ROWS)
        .flatMap(one -> one.episodes().stream())
        .filter(one -> one.first().stream().equals(stream))
        .map(FleetView::records)
        .toList();
  }

  /** The first record, and the resolved one if there is any. */
  private static List<JsonNode> records(Episode<String> episode) {
    JsonNode first = JsonAlerts.jsonOf(episode.first());
    return episode.isOpen() ? List.of(first) : List.of(first, JsonAlerts.jsonOf(episode.last()));
  }
}
