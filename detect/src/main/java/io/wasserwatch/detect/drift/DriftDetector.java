package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.UsualRange;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges a stream's windows, in order, against the stream's own past. The {@link ReferenceModel}
 * holds each against every {@link DriftTest}, and the {@link EpisodeStateMachine} turns the
 * assessments into alerts.
 *
 * @param scores gets the score of every window that is not {@link Outcome#TOO_SMALL}
 */
public record DriftDetector(
    DriftRule rule,
    KnownFaultIndex knownFaults,
    Consumer<Alert> alerts,
    @Nullable Consumer<Score> scores) {
  /** What became of a window. */
  public enum Outcome {
    /** It had too few samples, and waits to be pooled with the next. */
    TOO_SMALL,
    /** It went into the warm-up. */
    LEARNED,
    /** It ended the warm-up. */
    WARMED_UP,
    /** It was measured against the references. */
    JUDGED
  }

  /** Takes a stream's next window, and updates its state. */
  public Outcome observe(DriftState state, Window next) {
    lookEarly(state, next, next.span().end());
    lookForRelapse(state, next, next.span().end());
    Window window = state.pool.admit(next, state.model.lastEnd);
    if (window == null) {
      return Outcome.TOO_SMALL;
    }
    ObservedWindow observed = ObservedWindow.of(window, state.model.nextStep, rule);
    if (window.isWhole()) {
      long sinceLast =
          state.model.lastEnd == Long.MIN_VALUE ? 0 : observed.end() - state.model.lastEnd;
      // Once the warm-up is over, neither a break nor a clock that is set ages the stream.
      long most = state.warmedUp ? 2 * (long) state.model.windowMillis() : Long.MAX_VALUE;
      state.age += Math.max(observed.end() - observed.start(), Math.min(sinceLast, most));
    }
    if (!state.warmedUp) {
      if (scores != null) {
        scores.accept(Score.of(window, rule.metric(), Score.State.WARMING_UP));
      }
      return window.isWhole() ? warmUp(state, observed) : Outcome.LEARNED;
    }
    ScoreHistory history = state.model.of(DriftTest.VALUES).history;
    if (history.latest.count() == 0) {
      state.model.rescore(
          DriftTest.VALUES, observed.grid()); // The first release left windows, but no scores.
    }
    Assessment assessment =
        state.episode.shown.excuse(state.model.assess(observed, state.episode.onset));
    TestResult values = assessment.values();
    double p =
        scores == null
            ? 1
            : history.shareFrom(values.distance() / state.model.samplesFactor(observed));
    machine(state, assessment).advance();
    // Only a window of a few hundred readings keeps them, and the next may have more than this one.
    boolean keepsReadings = 4 * state.model.usualSamples <= QuantileSketch.EXACT_VALUES;
    if (state.episode.mayRelapse(state.model.nextStep)) {
      state.episode.relapse.pass(window.readings(), state.usual);
    } else {
      state.episode.relapse.calm = 0;
      state.usual =
          keepsReadings && state.model.flatRun.window != null
              ? new UsualRange(
                  observed.vector().low() - values.threshold(),
                  observed.vector().high() + values.threshold())
              : UsualRange.ANY;
    }

    if (scores != null) {
      scores.accept(Score.of(assessment, state.episodes().open() != null, p));
    }
    return Outcome.JUDGED;
  }

  /**
   * Judges a window's readings up to each fifth of it that has passed, from the first that holds a
   * reading far outside. Nothing is learned from them. A live job calls this while the window is
   * open, and gets the alerts sooner that {@link #observe} would give.
   */
  public void lookEarly(DriftState state, Window window, long now) {
    Span span = window.span();
    boolean hasLooked = state.lookedUntil > span.start() && state.lookedUntil <= span.end();
    for (long end =
            state.usual.nextLook(
                window.series().spec(),
                span.start(),
                window.readings(),
                hasLooked ? state.lookedUntil : span.start());
        end <= Math.min(now, span.end());
        end = state.usual.nextLook(window.series().spec(), span.start(), window.readings(), end)) {
      lookForRelapse(state, window, end);
      Window part = partOf(window, span.start(), end, window.readings().before(end));
      // It must be odd as it is, and also if the window goes on as the last one did.
      TestResult asItIs =
          assessPart(state, ObservedWindow.of(part, state.model.nextStep, rule)).values();
      if (asItIs.isOdd() && !state.model.mayBeRoutine(asItIs, span.start())) {
        Assessment filledUp = assessPart(state, ObservedWindow.filledUp(part, state.model, rule));
        if (!ReferenceModel.mayEndAsUsual(filledUp)) {
          machine(state, filledUp).preview();
        }
      }
    }
    state.lookedUntil = hasLooked ? Math.max(state.lookedUntil, now) : now;
  }

  private void lookForRelapse(DriftState state, Window window, long end) {
    if (state.episode.mayRelapse(state.model.nextStep)
        && UsualRange.appliesTo(window.series().spec())) {
      Readings again =
          state.episode.relapse.in(
              window.readings().before(end),
              state.usual,
              requireNonNull(state.episodes().open()).time(),
              state.model.usualSamples);
      if (again.size() > 0) {
        Window part = partOf(window, again.times()[0], end, again);
        machine(state, assessPart(state, ObservedWindow.of(part, state.model.nextStep, rule)))
            .relapse();
      }
    }
  }

  private static Window partOf(Window window, long start, long end, Readings readings) {
    return window.with(
        new Span(start, end, readings.size()), QuantileFunction.of(readings.values()), readings);
  }

  private static Assessment assessPart(DriftState state, ObservedWindow part) {
    return state.episode.shown.excuse(
        state.model.assess(part, state.episode.onset, List.of(DriftTest.VALUES)));
  }

  private EpisodeStateMachine machine(DriftState state, Assessment assessment) {
    return new EpisodeStateMachine(
        state,
        assessment,
        new StreamFindings(state, knownFaults),
        alert -> alerts.accept(rule.direction().rate(alert)));
  }

  /**
   * Learns a stream's history, and leaves no alert open. If no change is ever accepted, all of it
   * is the warm-up. Returns whether the warm-up is over.
   */
  public static boolean learn(DriftState state, List<Window> history, DriftRule rule) {
    DriftRule learning = rule.accepts() ? rule : rule.withWarmUp(Integer.MAX_VALUE);
    DriftDetector detector =
        new DriftDetector(learning, new KnownFaultIndex(), unheard -> {}, null);
    history.forEach(window -> detector.observe(state, window));
    state.episode.alerts.forget(0, unheard -> {});
    state.endEpisode(rule);
    state.model.views.keepLast(0);
    return state.warmedUp || endsWarmUp(state, rule);
  }

  private Outcome warmUp(DriftState state, ObservedWindow observed) {
    state.warmUpWindows++;
    state.model.learn(state.model.assess(observed, Onset.NONE), false, false, true);
    return endsWarmUp(state, rule) ? Outcome.WARMED_UP : Outcome.LEARNED;
  }

  private static boolean endsWarmUp(DriftState state, DriftRule rule) {
    state.warmedUp =
        state.warmUpWindows >= rule.warmUpWindows() && state.age >= rule.warmUpMillis();
    if (state.warmedUp) {
      Stream.of(DriftTest.values())
          .filter(test -> test != DriftTest.DAY)
          .forEach(test -> state.model.rescore(test, rule.grid()));
    }
    return state.warmedUp;
  }
}
