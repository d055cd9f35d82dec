package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import java.util.List;
import java.util.Optional;

/** An alert's records as the pages draw them: the type {@code Alert} in {@code types.d.ts}. */
final class EpisodeJson {
  private static final List<String> COPIED =
      List.of(
          "id",
          "incident",
          "type",
          "stream",
          "group",
          "severity",
          "summary",
          "metric",
          "changed",
          "resembles",
          "gain",
          "offset",
          "limit",
          "level",
          "peers",
          "labels");
  private static final List<String> QUANTILES =
      List.of("min", "p01", "p05", "p25", "median", "p75", "p95", "p99", "max");

  private EpisodeJson() {}

  static ObjectNode of(Episode<String> episode, Charts charts) {
    JsonNode first = JsonAlerts.jsonOf(episode.first());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    COPIED.stream().filter(first::hasNonNull).forEach(field -> json.set(field, first.get(field)));
    json.put("time", episode.first().time().toEpochMilli())
        .put("onset", episode.first().onset().toEpochMilli())
        .put("distance", Digits.of(first.path("distance").asDouble()))
        .put("threshold", Digits.of(first.path("threshold").asDouble()));
    span(json.putArray("window"), first.path("window"));
    JsonNode seen = first.path("seen_before");
    if (seen.has("count")) {
      json.putArray("seen")
          .add(seen.get("count"))
          .add(seen.hasNonNull("last") ? Moment.millis(seen.get("last")) : 0);
    }
    if (first.has("trend")) {
      json.putArray("trend")
          .add(Moment.millis(first.at("/trend/since")))
          .add(Moment.millis(first.get("reaches_at")))
          .add(first.at("/trend/per_second"));
    }
    if (!episode.hasStart()) {
      json.put("beganEarlier", true);
    }
    if (!episode.isOpen()) {
      AlertRecord<String> last = episode.last();
      json.put("end", last.time().toEpochMilli()).put("why", last.summary());
      if (last.supersededBy() == null) {
        json.set("reason", JsonAlerts.jsonOf(last).get("reason"));
      } else {
        json.put("reason", "superseded").put("successor", last.supersededBy());
      }
    }
    if (first.has("sensors")) {
      json.set("sensors", first.get("sensors"));
    } else if (first.has("typical_peers")) {
      json.set("typicalPeers", first.get("typical_peers"));
      profiles(
          json,
          first.get("observed").has("y"),
          values(first.get("observed")),
          values(first.get("expected")));
    } else if (first.has("baseline") && first.has("current")) {
      explain(json, first);
    } else {
      Moment.other(first).ifPresent(theirs -> compare(json, first, theirs, charts));
    }
    return json;
  }

  private static void explain(ObjectNode json, JsonNode alert) {
    profiles(
        json,
        alert.get("current").has("y"),
        values(alert.get("current")),
        values(alert.get("baseline")));
    if (alert.hasNonNull("where")) {
      json.set("where", alert.get("where"));
    }
  }

  private static List<Double> values(JsonNode profile) {
    return (profile.has("y")
            ? profile.get("y").valueStream()
            : QUANTILES.stream().map(profile::path))
        .map(JsonNode::asDouble)
        .toList();
  }

  /** Names the other stream, and adds the two windows that were compared if both are at hand. */
  private static void compare(ObjectNode json, JsonNode alert, Moment theirs, Charts charts) {
    json.put("match", theirs.stream());
    span(json.putArray("matchWindow"), alert.get("match_window"));
    Moment ours = Moment.own(alert);
    for (Charts.Kind kind : Charts.Kind.values()) {
      Optional<Score> own =
          charts.at(ours, kind).filter(score -> score.window().end() == ours.time());
      Optional<Score> other =
          charts.at(theirs, kind).filter(score -> score.window().end() == theirs.time());
      if (own.isPresent() && other.isPresent()) {
        profiles(
            json,
            kind == Charts.Kind.CURVE,
            own.get().profile().values(),
            other.get().profile().values());
      }
    }
  }

  private static void profiles(
      ObjectNode json, boolean isCurve, List<Double> own, List<Double> other) {
    json.put("curve", isCurve);
    Digits.of(own).forEach(json.putArray("own")::add);
    Digits.of(other).forEach(json.putArray("other")::add);
  }

  private static void span(ArrayNode json, JsonNode window) {
    json.add(Moment.millis(window.path("start")))
        .add(Moment.millis(window.path("end")))
        .add(window.path("samples").asLong());
  }
}
