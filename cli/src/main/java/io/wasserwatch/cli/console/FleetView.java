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
import io.wasserwatch.cli.incident.Incident;
import io.wasserwatch.cli.incident.IncidentLog;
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

  private final IncidentLog incidents = new IncidentLog(ROWS);
  private final Map<String, StreamRow> streams = new TreeMap<>();
  private final Deque<ControlJson.Answer> changes = new ArrayDeque<>();
  private ControlJson.@Nullable JobStatus job;

  synchronized void addAlert(JsonNode alert) {
    incidents.add(alert);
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
    List<Incident> all = incidents.all();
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
                .sorted(Comparator.comparing(Incident::latest).reversed()))
        .filter(one -> one.id().startsWith(search) || one.hasStream(name -> holds(name, search)))
        .limit(ROWS)
        .forEach(one -> listed.add(summary(one)));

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

  private static ObjectNode summary(Incident incident) {
    JsonNode worst = incident.worst(1).get(0);
    ObjectNode json =
        JSON.objectNode()
            .put("id", incident.id())
            .put("stream", incident.title())
            .put("severity", incident.severity().label())
            .put("type", worst.path("type").asText())
            .put(
                "summary",
                (incident.streams() > 1
                        ? "the worst is " + worst.path("stream").asText() + ": "
                        : "")
                    + worst.path("summary").asText())
            .put("time", incident.start().toEpochMilli());
    return incident.isOpen()
        ? json
        : json.put("end", incident.latest().toEpochMilli()).put("reason", "ended");
  }

  /** An incident with the records of its worst alerts. */
  synchronized Optional<ObjectNode> incident(String id) {
    return incidents.find(id).map(one -> summary(one).putPOJO("records", one.episodes(60)));
  }

  /** The records of a stream's alerts. */
  synchronized List<List<JsonNode>> alertsOf(String stream) {
    return incidents.all().stream()
        .filter(one -> one.hasStream(stream::equals))
        .limit(ROWS)
        .flatMap(one -> one.episodesOf(stream).stream())
        .toList();
  }
}
