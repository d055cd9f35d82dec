package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The start of an alert, as far as incidents go by it.
 *
 * @param device null if the stream has none
 * @param windowMillis how finely the start is known: the time between the stream's windows or
 *     records, and at least a minute
 */
public record AlertOnset(
    Alert.Type type, String stream, String group, @Nullable String device, long windowMillis) {
  private static final long MINUTE = Duration.ofMinutes(1).toMillis();

  public static AlertOnset of(Alert alert, @Nullable String device) {
    Alert.Evidence evidence = alert.evidence();
    long millis =
        evidence.detail() instanceof Detail.Silence silence
            ? Math.round(silence.usualGap())
            : Math.max(
                alert.rating().windowMillis(), evidence.window().end() - evidence.window().start());
    return new AlertOnset(
        alert.type(), alert.stream(), alert.group(), device, Math.max(MINUTE, millis));
  }

  /**
   * How long a record waits for others to begin. Windows end together, but streams fall silent one
   * by one; so a silent alert waits for a twentieth of its threshold.
   */
  public static long holdFor(Alert alert) {
    return alert.type() == Alert.Type.SILENT
        ? Math.round(1e3 * alert.evidence().threshold() / 20)
        : 0;
  }
}
