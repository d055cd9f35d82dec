package io.wasserwatch.detect.episode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.window.Series;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stream's episodes of one type: at most one is open, and no two share an id. */
public final class Episodes {
  @Nullable Alert open;
  long lastStart = Long.MIN_VALUE;

  /** The earlier episodes that began at that time too. */
  @Count int repeats;

  /** The firing record of the open episode. */
  public @Nullable Alert open() {
    return open;
  }

  /** Opens an episode as a warning. None may be open. */
  public Alert fire(
      Alert.Type type,
      Series series,
      @Nullable String match,
      Alert.Evidence evidence,
      String summary) {
    return fire(type, series, match, evidence, summary, Alert.Rating.WARNING);
  }

  /**
   * Opens an episode of drift, joint drift or a limit. One that is open ends as expired, and names
   * its successor.
   */
  public void fireDrift(
      Alert.Type type,
      Series series,
      Alert.Evidence evidence,
      String summary,
      Alert.Rating rating,
      Consumer<Alert> alerts) {
    Alert earlier = open;
    Alert fired = fire(type, series, null, evidence, summary, rating);
    if (earlier != null) {
      alerts.accept(earlier.supersededBy(fired));
    }
    alerts.accept(fired);
  }

  /** The id follows from the stream and the time, so a rerun gives the same one. */
  private Alert fire(
      Alert.Type type,
      Series series,
      @Nullable String match,
      Alert.Evidence evidence,
      String summary,
      Alert.Rating rating) {
    repeats = evidence.window().end() == lastStart ? repeats + 1 : 0;
    lastStart = evidence.window().end();
    String name = type.label() + "\n" + lastStart + "\n" + repeats + "\n" + series.key();
    String id = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    open =
        new Alert(
            id,
            type,
            Alert.Status.FIRING,
            series.stream(),
            series.group(),
            match,
            lastStart,
            evidence,
            summary,
            rating,
            null,
            Alert.incidentOpenedBy(id));
    return open;
  }

  /** Ends the open episode with the window that decided it. */
  public Alert resolve(Alert.Status reason, Alert.Evidence evidence, String summary) {
    Alert firing = requireNonNull(open);
    // After a fast clock was corrected, the window may be earlier than the firing.
    Alert resolved =
        firing.resolved(
            reason, Math.max(firing.time(), evidence.window().end()), evidence, summary);
    open = null;
    return resolved;
  }

  /** Ends the open episode, if any, for want of data. */
  public void expire(long time, String summary, Consumer<Alert> alerts) {
    end(Alert.Status.EXPIRED, time, summary, alerts);
  }

  /** Ends the open episode, if any, without a window. The record repeats its first measurement. */
  public void end(Alert.Status reason, long time, String summary, Consumer<Alert> alerts) {
    if (open != null) {
      alerts.accept(open.resolved(reason, Math.max(time, open.time()), open.evidence(), summary));
      open = null;
    }
  }

  /** Ends the open episode, if any, because its stream is being forgotten. */
  public void forget(long time, Consumer<Alert> alerts) {
    expire(time, "the stream has sent no data for too long, and is forgotten", alerts);
  }
}
