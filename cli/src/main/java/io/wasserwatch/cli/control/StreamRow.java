package io.wasserwatch.cli.control;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.StreamStatus;
import org.jspecify.annotations.Nullable;

/**
 * One stream in a list of the fleet. It is small enough to keep for every stream.
 *
 * @param end that of its latest window; 0 before the first
 * @param ratio the latest distance in thresholds; 0 if the window was not judged
 */
public record StreamRow(
    Score.State judged, long windowMillis, int warmUpLeft, long end, double level, double ratio) {
  /** Windows that may be missing before a stream counts as stale. */
  private static final int MISSING = 3;

  public static StreamRow of(StreamStatus status) {
    Score score = status.score();
    if (score == null) {
      Score.State state = status.warmUpLeft() > 0 ? Score.State.WARMING_UP : Score.State.NORMAL;
      return new StreamRow(state, 0, status.warmUpLeft(), 0, 0, 0);
    }
    double ratio =
        score.distance() == null
            ? 0
            : score.distance() / Math.max(1e-100, requireNonNull(score.threshold()));
    return new StreamRow(
        score.state(),
        status.windowMillis(),
        status.warmUpLeft(),
        score.window().end(),
        score.profile().level(),
        ratio);
  }

  /** {@code silenced}, {@code stale}, or else the state of its latest score. */
  public String state(String stream, ControlJson.@Nullable JobStatus job, long now) {
    if (job != null
        && job.silences().stream()
            .anyMatch(one -> one.until() > now && one.streams().matches(stream))) {
      return "silenced";
    }
    return job != null && windowMillis > 0 && job.watermark() > end + (MISSING + 1) * windowMillis
        ? "stale"
        : judged.label();
  }

  public ObjectNode toJson(String stream, String state) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("stream", stream)
            .put("state", state)
            .put("warm_up_left", judged == Score.State.WARMING_UP ? warmUpLeft : 0);
    return windowMillis > 0 ? json.put("window_seconds", windowMillis / 1e3) : json;
  }
}
