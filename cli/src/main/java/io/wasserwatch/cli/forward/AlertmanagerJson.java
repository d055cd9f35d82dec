package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.Headline;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.incident.Episode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** An episode in version 2 of Alertmanager's API. */
final class AlertmanagerJson {
  private static final List<String> LABELS =
      List.of("id", "type", "stream", "group", "match", "severity", "incident");
  private static final List<String> ANNOTATIONS =
      List.of("summary", "metric", "distance", "threshold", "reason", "superseded_by");

  /** Alertmanager ignores an end that lies in its own future, so an end is dated back by this. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(30);

  private AlertmanagerJson() {}

  /**
   * The labels, by which Alertmanager knows an alert, are those of the firing record.
   *
   * <p>The start is never the event time, which lies in the past: Alertmanager would skip its
   * {@code group_wait}, and page for an incident's first alert alone. Of an alert's starts it keeps
   * the first.
   *
   * @param forwarded when the episode was first forwarded
   * @param lease how long it stays firing unless it is sent again
   */
  static ObjectNode of(
      Episode<String> episode, Instant forwarded, Instant now, Duration lease, Audience audience) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ObjectNode labels = json.putObject("labels");
    episode.first().labels().forEach(labels::put);
    copy(LABELS, JsonAlerts.jsonOf(episode.first()), labels.put("alertname", "Wasserwatch"));
    audience.linkTo(episode.first().incident()).ifPresent(link -> json.put("generatorURL", link));
    copy(
        ANNOTATIONS,
        JsonAlerts.jsonOf(episode.last()),
        json.putObject("annotations")
            .put("title", Headline.of(episode.first()))
            .put("time", episode.first().time().toString()));
    Instant start = episode.isOpen() ? now : forwarded;
    Instant end =
        episode.isOpen() ? now.plus(lease) : Collections.max(List.of(start, now.minus(CLOCK_SKEW)));
    return json.put("startsAt", start.toString()).put("endsAt", end.toString());
  }

  private static void copy(List<String> fields, JsonNode from, ObjectNode to) {
    for (String field : fields) {
      if (from.hasNonNull(field)) {
        to.put(field, from.get(field).asText());
      }
    }
  }
}
