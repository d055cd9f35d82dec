package io.wasserwatch.job.sink;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;

/** The fields that alerts of the types other than drift add. */
final class DetailJson {
  private DetailJson() {}

  static void add(Alert alert, ObjectNode json) {
    Detail detail = alert.evidence().detail();
    if (detail instanceof Detail.Likeness likeness) {
      json.set("match_window", AlertJson.window(likeness.matchWindow()));
      json.put("chance_distance", likeness.chanceDistance())
          .put("could_be_chance", likeness.couldBeChance())
          .put("gain", 1.0)
          .put("offset", 0.0);
    } else if (detail instanceof Detail.Copy copy) {
      json.set("match_window", AlertJson.window(copy.matchWindow()));
      if (alert.type() == Alert.Type.NEAR_DUPLICATE) {
        json.put("chance_distance", copy.chanceDistance()).put("could_be_chance", false);
      }
      json.put("gain", copy.gain())
          .put("offset", copy.offset())
          .put("since", AlertJson.time(copy.since()));
    } else if (detail instanceof Detail.Peers peers) {
      json.put("peers", peers.count())
          .put("nearest", peers.typical().get(0).stream())
          .put("usual_distance", peers.usualDistance());
      json.set("expected", ExplanationJson.profile(peers.expected()));
      json.set("observed", ExplanationJson.profile(peers.observed()));
      ArrayNode typical = json.putArray("typical_peers");
      for (Detail.Peer peer : peers.typical()) {
        typical
            .addObject()
            .put("stream", peer.stream())
            .put("gain", peer.gain())
            .put("offset", peer.offset());
      }
    } else if (detail instanceof Detail.Isolation isolation) {
      json.put("nearest", isolation.neighbour()).put("usual_distance", isolation.usualDistance());
    } else if (detail instanceof Detail.Silence silence) {
      json.put("last_seen", AlertJson.time(silence.lastSeen()))
          .put("usual_gap", Math.round(1e3 * silence.usualGap()) / 1e6);
    } else if (detail instanceof Detail.Crossing crossing) {
      Detail.Trend trend = crossing.trend();
      json.put("limit", crossing.limit())
          .put("bound", crossing.isUpper() ? "upper" : "lower")
          .put("level", crossing.level())
          .put("reaches_at", trend == null ? null : AlertJson.time(trend.reachesAt()));
      if (trend != null) {
        json.putObject("trend")
            .put("since", AlertJson.time(trend.since()))
            .put("per_second", trend.perSecond());
      }
    } else if (detail instanceof Detail.Sensors sensors) {
      ArrayNode changed = json.putArray("changed");
      sensors.ranked().stream()
          .map(sensor -> sensor.changed().label())
          .distinct()
          .forEach(changed::add);
      ArrayNode ranked = json.putArray("sensors");
      for (Detail.Sensor sensor : sensors.ranked()) {
        ranked
            .addObject()
            .put("stream", sensor.stream())
            .put("share", sensor.share())
            .put("changed", sensor.changed().label())
            .put("baseline", sensor.baseline())
            .put("current", sensor.current());
      }
    }
  }
}
