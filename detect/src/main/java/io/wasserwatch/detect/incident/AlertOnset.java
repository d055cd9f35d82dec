package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.sketch.QuantileSketch;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When an alert's change began, and how exactly that is known.
 *
 * @param device null if the stream has none
 * @param windowMillis the time between the stream's windows, and at least a minute
 * @param age how long before the alert the change began. Times are relative, since a stream's clock
 *     may differ from the fleet's
 * @param step the time between the stream's readings if the onset is known to the reading, and else
 *     that between its windows; at least a minute
 */
public record AlertOnset(
    Alert.Type type,
    String stream,
    String group,
    @Nullable String device,
    @Count long windowMillis,
    @Count long age,
    @Count long step,
    Quantity quantity) {
  private static final long MINUTE = Duration.ofMinutes(1).toMillis();

  /** An onset is near those up to this many steps away. */
  static final int NEAR_STEPS = 3;

  public static AlertOnset of(Alert alert, @Nullable String device) {
    Span span = alert.evidence().window();
    Detail detail = alert.evidence().detail();
    long length = span.end() - span.start();
    long window = alert.rating().windowMillis();
    if (detail instanceof Detail.Silence silence) {
      window = Math.round(silence.usualGap());
    } else if (window == 0) {
      window = length;
    }
    long step = alert.type() == Alert.Type.DRIFT ? stepOf(span, window) : window;
    long start = detail instanceof Detail.Copy copy ? copy.since() : span.start();
    return new AlertOnset(
        alert.type(),
        alert.stream(),
        alert.group(),
        device,
        Math.max(MINUTE, window),
        Math.max(0, alert.time() - start),
        Math.max(MINUTE, step),
        Quantity.of(alert));
  }

  /**
   * A window of many readings does not keep their times, and a span of whole windows names none.
   */
  private static long stepOf(Span span, long window) {
    double windows = (double) (span.end() - span.start()) / (double) Math.max(1, window);
    boolean isWhole = Math.abs(windows - Math.rint(windows)) < 0.01;
    double readingsInWindow = (double) span.samples() / windows;
    return isWhole || readingsInWindow > QuantileSketch.EXACT_VALUES
        ? window
        : Math.round((double) window / Math.max(1, readingsInWindow));
  }

  /** How far away a near onset may be. A change that took long to show has a vaguer onset. */
  long reach() {
    return Math.max(NEAR_STEPS * step + step / 2, age / 2);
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
