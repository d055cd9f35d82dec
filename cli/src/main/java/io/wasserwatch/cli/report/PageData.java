package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.Headline;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.Incident;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The JSON that both pages draw. Only their scripts read it, and {@code types.d.ts} describes it.
 */
public final class PageData {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private PageData() {}

  /** Alerts, and the windows of their streams. */
  public static ObjectNode of(List<Episode<String>> episodes, Charts charts) {
    ObjectNode json = JSON.objectNode();
    ArrayNode alerts = json.putArray("alerts");
    episodes.forEach(episode -> alerts.add(EpisodeJson.of(episode, charts)));
    return json.set("histories", charts.toJson());
  }

  /** An incident as a row of a list. */
  public static ObjectNode row(Incident<String> incident) {
    AlertRecord<String> cause = incident.cause().first();
    ObjectNode json =
        JSON.objectNode()
            .put("id", incident.id())
            .put("stream", incident.title())
            .put("severity", incident.severity().label())
            .put("type", cause.type())
            .put("summary", incident.alerts() == 1 ? cause.summary() : Headline.of(incident))
            .put("count", incident.alerts())
            .put("onset", incident.onset().toEpochMilli())
            .put("time", incident.start().toEpochMilli());
    if (!incident.labels().isEmpty()) {
      ObjectNode labels = json.putObject("labels");
      incident.labels().forEach((name, values) -> labels.put(name, String.join(", ", values)));
    }
    return incident.isOpen()
        ? json
        : json.put("end", incident.latest().toEpochMilli()).put("reason", "ended");
  }

  /**
   * The incidents of some episodes, the worst first. Each gives its alerts by their places among
   * the episodes, its cause first. A lone alert's place stands for its incident.
   */
  static ArrayNode incidents(List<Episode<String>> episodes) {
    Map<String, Integer> places = new HashMap<>();
    episodes.forEach(episode -> places.put(episode.id(), places.size()));
    ArrayNode json = JSON.arrayNode();
    for (Incident<String> incident : Incident.allOf(episodes)) {
      ArrayNode members = JSON.arrayNode();
      incident.fromCause().forEach(alert -> members.add(places.get(alert.id())));
      json.add(members.size() == 1 ? members.get(0) : row(incident).set("members", members));
    }
    return json;
  }
}
