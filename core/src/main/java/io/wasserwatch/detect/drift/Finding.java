package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Explanation;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an alert says about a window: the measurement and the sentence. */
record Finding(Alert.Evidence evidence, String sentence) {
  /** A window that differs from the given baseline windows. */
  static Finding ofChange(
      Window window,
      Deviation deviation,
      List<Outline> usual,
      Metric metric,
      References references) {
    Contour now = current(window, deviation, metric);
    Contour before = baseline(usual, now, metric);
    Change change;
    if (deviation.stuck() && !metric.isCosine()) {
      change = Change.stuck(before, now);
    } else {
      change =
          metric.isWasserstein() ? Change.ofDistribution(before, now) : Change.ofCurve(before, now);
    }
    return of(
        window, deviation, before, now, change, references.closest(deviation, metric), metric);
  }

  /** A window that is like the given baseline windows again. */
  static Finding ofRecovery(
      Window window, Deviation deviation, List<Outline> usual, Metric metric) {
    Contour now = current(window, deviation, metric);
    return of(window, deviation, baseline(usual, now, metric), now, Change.NONE, null, metric);
  }

  private static Finding of(
      Window window,
      Deviation deviation,
      Contour before,
      Contour now,
      Change change,
      Explanation.@Nullable Resemblance resembles,
      Metric metric) {
    boolean isCurve = !metric.isWasserstein();

    return new Finding(
        new Alert.Evidence(
            window.span(),
            metric.toString(),
            metric.fromNorm(deviation.distance()),
            metric.fromNorm(deviation.threshold()),
            new Explanation(
                change.aspects(),
                before.profile(isCurve),
                now.profile(isCurve),
                change.where(),
                resembles)),
        change.sentence() + (resembles == null ? "" : "; resembles " + resembles.name()));
  }

  /** Under the cosine metric outlines have length 1; the window's own length gives back units. */
  private static Contour current(Window window, Deviation deviation, Metric metric) {
    double scale = metric.isCosine() ? metric.norm(window.function(), Curve.of(0, 0)) : 1;
    return new Contour(List.of(deviation.outline()), scale, Grid.of(metric));
  }

  /** The cosine metric ignores size, so the baseline is drawn at the size that fits the window. */
  private static Contour baseline(List<Outline> usual, Contour now, Metric metric) {
    Contour plain = new Contour(usual, 1, Grid.of(metric));
    return metric.isCosine() ? new Contour(usual, plain.scaleToFit(now), Grid.of(metric)) : plain;
  }
}
