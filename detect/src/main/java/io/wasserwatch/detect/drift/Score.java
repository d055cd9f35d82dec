package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.copy.Fingerprint;
import io.wasserwatch.detect.episode.Labelled;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one window stands, alert or not. Its time is the end of the window.
 *
 * @param distance from what is normal; null unless the window was judged, as is the threshold
 * @param p the share of the stream's usual windows that are at least this far out; null likewise
 * @param usual the nearest normal window; null also under the cosine metric
 */
public record Score(
    String stream,
    String group,
    Span window,
    String metric,
    State state,
    @Nullable Double distance,
    @Nullable Double threshold,
    @Nullable Double p,
    Profile profile,
    @Nullable Profile usual,
    Fingerprint fingerprint,
    List<Long> buckets) {

  /** A score of a window that has not been hashed or ranked. */
  public Score(
      String stream,
      String group,
      Span window,
      String metric,
      State state,
      @Nullable Double distance,
      @Nullable Double threshold,
      Profile profile,
      @Nullable Profile usual,
      Fingerprint fingerprint) {
    this(
        stream,
        group,
        window,
        metric,
        state,
        distance,
        threshold,
        null,
        profile,
        usual,
        fingerprint,
        List.of());
  }

  /** This score with the keys of its window's hash buckets. */
  public Score inBuckets(List<Long> keys) {
    return new Score(
        stream,
        group,
        window,
        metric,
        state,
        distance,
        threshold,
        p,
        profile,
        usual,
        fingerprint,
        keys);
  }

  /** A stream's state after the window. It is drifting while it has an open alert. */
  public enum State implements Labelled {
    WARMING_UP,
    NORMAL,
    DRIFTING,
    /** Drift is not looked for in this stream. */
    UNJUDGED
  }

  /** The score of a window in which drift is not looked for. */
  public static Score unjudged(Window window, Metric metric) {
    return of(window, metric, State.UNJUDGED);
  }

  static Score of(Window window, Metric metric, State state) {
    return new Score(
        window.stream(),
        window.series().group(),
        window.span(),
        metric.toString(),
        state,
        null,
        null,
        Profile.of(window.function()),
        null,
        Fingerprint.of(window, window.function()));
  }

  static Score of(Assessment assessment, boolean isDrifting, double p) {
    ObservedWindow observed = assessment.observed();
    Window window = observed.window();
    Metric metric = observed.rule().metric();
    QuantileVector nearest =
        Neighbours.of(
                DriftTest.VALUES, observed.vector(), assessment.values().past(), observed.grid())
            .nearest();
    return new Score(
        window.stream(),
        window.series().group(),
        window.span(),
        metric.toString(),
        isDrifting ? State.DRIFTING : State.NORMAL,
        metric.fromNorm(assessment.distance()),
        metric.fromNorm(assessment.threshold()),
        p,
        Profile.of(window.function()),
        nearest == null || metric.isCosine()
            ? null
            : new Barycentre(List.of(nearest), 1, observed.grid())
                .profile(window.function() instanceof Curve, Double.NaN),
        Fingerprint.of(window, window.function()),
        List.of());
  }
}
