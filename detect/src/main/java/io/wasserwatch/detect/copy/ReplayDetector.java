package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.join.Surprisal;
import io.wasserwatch.function.Metric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Turns what the hash buckets found for one stream's windows into episodes of replay.
 *
 * <p>Among many past windows of like sensors some are always alike. So a repeat must be far closer
 * than the stream's windows usually are to each other, and closer than its own noise allows. And
 * the windows that confirm it must repeat one stream's past in order.
 */
public record ReplayDetector(ReplayState state, ReplayRule rule, Consumer<Alert> alerts) {
  private static final double SHARE_OF_USUAL = 0.2;
  private static final double SHARE_OF_NOISE = 1 / 3.0;
  private static final int LEAST_LEARNED = 6;
  private static final int MOST_LEARNED = 32;
  private static final int MISSES_TO_END = 2;

  /** Takes the stream's next whole window, and its matches in any order. */
  public void observe(ReplayWindow window, List<PastMatch> matches) {
    Fingerprint own = window.fingerprint();
    String stream = window.series().stream();
    List<PastMatch> known = new ArrayList<>(matches);
    if (!state.past.isEmpty()) {
      Fingerprint last = state.past.get(state.past.size() - 1);
      known.add(
          new PastMatch(
              own.step(),
              stream,
              own.step() - last.step(),
              last.span(),
              own.distance(last, rule.metric().p())));
    }
    state.past = List.of(own);
    if (known.isEmpty()) {
      return;
    }
    double threshold = window.surprisal() > 0 ? threshold(own) : 0;
    Predicate<PastMatch> repeats = match -> threshold > 0 && match.norm() <= threshold;
    Predicate<PastMatch> goesOn =
        match ->
            repeats.test(match)
                && match.lag() == state.lag
                && sourceOf(match, stream).equals(state.source);
    // The match that carries the run on; else the nearest, the stream's own, and the latest.
    PastMatch best =
        Collections.min(
            known,
            Comparator.comparing((PastMatch match) -> !goesOn.test(match))
                .thenComparingDouble(PastMatch::norm)
                .thenComparing(match -> sourceOf(match, stream))
                .thenComparingLong(PastMatch::lag));
    if (repeats.test(best)) {
      extendRun(goesOn.test(best), best, window);
    } else {
      state.run = 0;
      state.surprisal = 0;
      state.misses = Math.min(MISSES_TO_END, state.misses + 1);
      // A stream that has copied another from its start must not learn that as usual.
      known.stream()
          .filter(
              match ->
                  window.surprisal() > 0
                      && (match.source().equals(stream) || match.norm() > noiseLimit(own)))
          .mapToDouble(PastMatch::norm)
          .min()
          .ifPresent(this::learn);
    }
    report(window, best, threshold);
  }

  private void learn(double nearest) {
    int length = state.usual.length;
    state.usual = Arrays.copyOfRange(state.usual, length < MOST_LEARNED ? 0 : 1, length + 1);
    state.usual[state.usual.length - 1] = nearest;
  }

  private static String sourceOf(PastMatch match, String stream) {
    return match.source().equals(stream) ? "" : match.source();
  }

  private void extendRun(boolean goesOn, PastMatch match, ReplayWindow window) {
    state.run = Math.min(rule.confirm(), goesOn ? state.run + 1 : 1);
    state.surprisal = Math.min(Surprisal.MOST, window.surprisal() + (goesOn ? state.surprisal : 0));
    state.source = sourceOf(match, window.series().stream());
    state.lag = match.lag();
    state.misses = 0;
  }

  private void report(ReplayWindow window, PastMatch match, double threshold) {
    Metric metric = rule.metric();
    Alert.Evidence evidence =
        Alert.Evidence.detailed(
            window.fingerprint().span(),
            metric.toString(),
            metric.fromNorm(match.norm()),
            metric.fromNorm(threshold),
            new Detail.Repeat(match.span()));
    Alert open = state.episodes.open();
    // A whole group's past offers far more windows to match by chance than the stream's own.
    double needed = state.source.isEmpty() ? Surprisal.ONE_IN_A_BILLION : Surprisal.MOST;
    if (open == null && state.run == rule.confirm() && state.surprisal >= needed) {
      String source = state.source.isEmpty() ? null : state.source;
      alerts.accept(
          state.episodes.fire(
              Alert.Type.REPLAY, window.series(), source, evidence, describe(evidence, match)));
    } else if (open != null && state.misses == MISSES_TO_END) {
      String whose = open.match() == null ? "its own past" : "the past of " + open.match();
      alerts.accept(
          state.episodes.resolve(Alert.Status.DIVERGED, evidence, "no longer repeats " + whose));
    }
  }

  /** Zero while too little is known, and for a stream that repeats itself by nature. */
  private double threshold(Fingerprint own) {
    if (state.usual.length < LEAST_LEARNED) {
      return 0;
    }
    double[] sorted = state.usual.clone();
    Arrays.sort(sorted);
    double byUsual = SHARE_OF_USUAL * sorted[sorted.length / 4];
    return byUsual <= own.rounding() ? 0 : Math.min(byUsual, noiseLimit(own));
  }

  private static double noiseLimit(Fingerprint own) {
    return Math.max(own.rounding(), SHARE_OF_NOISE * own.roughness());
  }

  private String describe(Alert.Evidence evidence, PastMatch match) {
    return (state.source.isEmpty()
            ? "repeats its own data "
            : "repeats the data that " + state.source + " had ")
        + TimePhrases.during(match.span())
        + ", "
        + TimePhrases.duration(evidence.window().end() - match.span().end())
        + " earlier: "
        + (evidence.distance() == 0 ? "identical" : "distance " + Figures.of(evidence.distance()));
  }
}
