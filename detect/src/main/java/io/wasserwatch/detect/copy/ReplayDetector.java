package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.Span;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Turns what the hash buckets found for one stream's windows into episodes of replay. The windows
 * that confirm one must repeat one stream's past in order, at one lag.
 */
public record ReplayDetector(ReplayState state, CopyRule rule, Consumer<Alert> alerts) {
  /**
   * A signal that has repeated its own past after fewer new windows than this does so by nature.
   */
  private static final int LEAST_FRESH = 6;

  /** A whole group's past offers about e^10 times as many windows as the stream's own. */
  private static final double MORE_FOR_ANOTHER = 10;

  /** Takes the stream's next whole window, and its matches in any order. */
  public void observe(Shingle window, List<PastMatch> matches) {
    if (window.run() == 0) {
      return;
    }
    String stream = window.stream();
    Predicate<PastMatch> goesOn =
        match ->
            state.run > 0
                && match.lag() == state.lag
                && sourceOf(match, stream).equals(state.source);
    // The match that carries the run on; else a plain one, the nearest, the stream's own, the
    // latest.
    Optional<PastMatch> best =
        matches.stream()
            .filter(match -> state.fresh >= LEAST_FRESH || !match.source().equals(stream))
            .min(
                Comparator.comparing((PastMatch match) -> !goesOn.test(match))
                    .thenComparing(match -> !match.rescaling().isNone())
                    .thenComparingDouble(PastMatch::distance)
                    .thenComparing(match -> sourceOf(match, stream))
                    .thenComparingLong(PastMatch::lag));
    if (matches.isEmpty()) {
      state.fresh = Math.min(LEAST_FRESH, state.fresh + 1);
    }
    if (best.isPresent() && state.fresh >= LEAST_FRESH) {
      extendRun(goesOn.test(best.get()), best.get(), window);
    } else if (++state.misses >= (state.episodes.open() == null ? 2 : Pair.MISSES_TO_END)) {
      // A single window without a match may be one that the hash has missed.
      endRun(window);
    }
  }

  private static String sourceOf(PastMatch match, String stream) {
    return match.source().equals(stream) ? "" : match.source();
  }

  private void extendRun(boolean goesOn, PastMatch match, Shingle window) {
    Span span = window.last().span();
    state.run = Math.min(rule.confirm(), goesOn ? state.run + 1 : 1);
    state.nats = goesOn ? state.nats + match.lastNats() : match.nats();
    state.since = goesOn ? state.since : window.hashed().get(0).span().start();
    state.source = sourceOf(match, window.stream());
    state.lag = match.lag();
    state.misses = 0;
    double needed = Evidence.ENOUGH + (state.source.isEmpty() ? 0 : MORE_FOR_ANOTHER);
    if (state.episodes.open() == null
        && state.run == rule.confirm()
        && state.nats >= (window.last().isCurve() ? Evidence.ENOUGH : needed)) {
      Rescaling rescaling = match.rescaling();
      double radius =
          Math.max(match.distance(), Evidence.copyRadius(window.last(), window.traits()));
      Alert.Evidence evidence =
          Alert.Evidence.detailed(
              span,
              rule.metric().toString(),
              match.distance(),
              radius,
              new Detail.Copy(match.span(), 0, rescaling.gain(), rescaling.offset(), state.since));
      alerts.accept(
          state.episodes.fire(
              Alert.Type.REPLAY,
              window.series(),
              state.source.isEmpty() ? null : state.source,
              evidence,
              describe(span, match, window.last())));
    }
  }

  private void endRun(Shingle window) {
    state.run = 0;
    state.misses = 0;
    Alert open = state.episodes.open();
    if (open != null) {
      Alert.Evidence first = open.evidence();
      String whose = open.match() == null ? "its own past" : "the past of " + open.match();
      alerts.accept(
          state.episodes.resolve(
              Alert.Status.DIVERGED,
              new Alert.Evidence(
                  window.last().span(),
                  first.metric(),
                  first.distance(),
                  first.threshold(),
                  null,
                  first.detail()),
              "no longer repeats " + whose));
    }
  }

  private String describe(Span own, PastMatch match, Part copy) {
    String how =
        !match.rescaling().isNone()
            ? match.rescaling().describe(copy)
            : match.distance() == 0 ? "identical" : "distance " + Figures.of(match.distance());
    return (state.source.isEmpty()
            ? "repeats its own data "
            : "repeats the data that " + state.source + " had ")
        + TimePhrases.during(match.span())
        + ", "
        + TimePhrases.duration(own.end() - match.span().end())
        + " earlier: "
        + how;
  }
}
