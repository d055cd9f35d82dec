package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.window.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The JSON that the page's script draws. Only that script reads it. */
public final class PageData {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private PageData() {}

  /** The run as a whole. Without a window, {@code from} lies after {@code to}. */
  record Run(String input, long streams, long windows, long from, long to, List<String> notes) {}

  static ObjectNode of(Run run, ListedEpisodes log, Charts charts) {
    ObjectNode json = JSON.objectNode();
    json.put("input", run.input()).put("streams", run.streams()).put("windows", run.windows());
    if (run.from() <= run.to()) {
      json.put("from", run.from()).put("to", run.to());
    }
    run.notes().forEach(json.putArray("notes")::add);
    json.put("leftOut", log.leftOut()).put("mostCharts", Charts.MOST_STREAMS);
    ArrayNode episodes = json.putArray("episodes");
    Map<String, Integer> places = new HashMap<>();
    for (Episode<Alert> episode : log.episodes()) {
      places.put(episode.id(), episodes.size());
      episodes.add(episode(episode, charts));
    }
    ArrayNode incidents = json.putArray("incidents");
    Incident.allOf(log.episodes()).forEach(incident -> incidents.add(incident(incident, places)));
    ArrayNode histories = json.putArray("histories");
    charts.forEach((name, history) -> histories.add(history(name, history)));
    return json;
  }

  /**
   * Its alerts are given by their places among the episodes. A lone alert's place stands for it.
   */
  private static JsonNode incident(Incident<Alert> incident, Map<String, Integer> places) {
    List<Episode<Alert>> alerts = incident.episodes();
    ArrayNode members = JSON.arrayNode();
    alerts.forEach(alert -> members.add(places.get(alert.id())));
    return alerts.size() == 1
        ? members.get(0)
        : IncidentJson.withLanes(incident, alerts).set("alerts", members);
  }

  private static ObjectNode episode(Episode<Alert> episode, Charts charts) {
    Alert first = episode.first().content();
    Alert.Evidence evidence = first.evidence();
    ObjectNode json = JSON.objectNode();
    json.put("id", first.id())
        .put("incident", first.incident())
        .put("type", first.type().label())
        .put("stream", first.stream());
    if (!first.group().isEmpty()) {
      json.put("group", first.group());
    }
    Moment.other(first)
        .map(Moment::stream)
        .filter(other -> !other.equals(first.stream()) && first.type() != Alert.Type.JOINT)
        .ifPresent(other -> json.put("match", other));
    json.put("time", first.time()).put("summary", first.summary());
    rate(json, first.rating());
    json.put("metric", evidence.metric())
        .put("distance", Digits.of(evidence.distance()))
        .put("threshold", Digits.of(evidence.threshold()));
    span(json.putArray("window"), evidence.window());
    if (!episode.hasStart()) {
      json.put("beganEarlier", true);
    }
    if (!episode.isOpen()) {
      Alert last = episode.last().content();
      json.put("end", last.time()).put("reason", last.status().label()).put("why", last.summary());
      if (last.supersededBy() != null) {
        json.put("reason", "superseded").put("successor", last.supersededBy());
      }
    }
    if (evidence.explanation() != null) {
      explain(json, evidence.explanation());
    } else if (evidence.detail() instanceof Detail.Sensors sensors) {
      ArrayNode rows = json.putArray("sensors");
      sensors
          .ranked()
          .forEach(
              sensor ->
                  rows.addArray()
                      .add(sensor.stream())
                      .add(Digits.of(sensor.share()))
                      .add(sensor.changed().label())
                      .add(sensor.baseline())
                      .add(sensor.current()));
    } else {
      compare(json, first, charts);
    }
    return json;
  }

  private static void rate(ObjectNode json, Alert.Rating rating) {
    json.put("severity", rating.severity().label());
    Alert.SeenBefore seen = rating.seenBefore();
    if (seen != null) {
      json.putArray("seen").add(seen.count()).add(seen.last());
    }
  }

  private static void explain(ObjectNode json, Explanation explanation) {
    profiles(json, explanation.current(), explanation.baseline());
    ArrayNode changed = json.putArray("changed");
    explanation.changed().forEach(aspect -> changed.add(aspect.label()));
    Explanation.Stretch where = explanation.where();
    if (where != null) {
      json.putArray("where").add(Digits.of(where.from())).add(Digits.of(where.to()));
    }
    if (explanation.resembles() != null) {
      json.put("resembles", explanation.resembles().name());
    }
  }

  /** Adds the two windows that were compared, if both are at hand. */
  private static void compare(ObjectNode json, Alert alert, Charts charts) {
    Moment theirs = Moment.other(alert).orElse(null);
    if (theirs == null) {
      return;
    }
    // An outlier's alert does not say which of the neighbour's windows it was; the nearest will do.
    boolean roughly = alert.type() == Alert.Type.OUTLIER;
    for (Charts.Kind kind : Charts.Kind.values()) {
      Optional<Score> own =
          charts
              .at(Moment.own(alert), kind)
              .filter(score -> score.window().equals(alert.evidence().window()));
      Optional<Score> other =
          charts.at(theirs, kind).filter(score -> roughly || score.window().end() == theirs.time());
      if (own.isPresent() && other.isPresent()) {
        profiles(json, own.get().profile(), other.get().profile());
        span(json.putArray("otherWindow"), other.get().window());
      }
    }
  }

  private static void profiles(ObjectNode json, Profile own, Profile other) {
    json.put("curve", own.isCurve());
    Digits.of(own.values()).forEach(json.putArray("own")::add);
    Digits.of(other.values()).forEach(json.putArray("other")::add);
  }

  private static void span(ArrayNode json, Span span) {
    json.add(span.start()).add(span.end()).add(span.samples());
  }

  /** A stream's windows for a chart, under a name. There must be some. */
  public static ObjectNode history(String name, List<Score> scores) {
    StreamHistory history = new StreamHistory();
    scores.forEach(score -> history.add(score, 600));
    return history(name, history);
  }

  /**
   * A slot is a row: the time from the last slot's end to its own, its length, its windows, the
   * seven bands, and if it was judged the distance and the threshold.
   */
  private static ObjectNode history(String name, StreamHistory history) {
    ObjectNode json = JSON.objectNode().put("stream", name);
    Score any = history.slots().iterator().next().worst();
    json.put("curve", any.profile().isCurve()).put("metric", any.metric());
    ArrayNode rows = json.putArray("slots");
    long previous = 0;
    for (ChartPoint slot : history.slots()) {
      ArrayNode row = rows.addArray();
      row.add(slot.end() - previous).add(slot.end() - slot.start()).add(slot.windows());
      Digits.of(slot.bands()).forEach(row::add);
      Double distance = slot.worst().distance();
      Double threshold = slot.worst().threshold();
      if (distance != null && threshold != null) {
        row.add(Digits.of(distance)).add(Digits.of(threshold));
      }
      previous = slot.end();
    }
    return json;
  }
}
