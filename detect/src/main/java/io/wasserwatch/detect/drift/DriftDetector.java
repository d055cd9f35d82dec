package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Window;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges a stream's windows, in order, against the stream's own past. Each window gets {@link
 * Scores} against the {@link ReferenceModel}; {@link Thresholds} make an {@link Assessment} of
 * them; and the {@link EpisodeStateMachine} turns assessments into alerts.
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
    Window window = state.pool.admit(next, state.model.lastEnd);
    if (window == null) {
      return Outcome.TOO_SMALL;
    }
    ReferenceModel model = state.model;
    if (window.span().end() < model.lastEnd) {
      state.rewindTo(window.span().start());
    }
    ObservedWindow observed = ObservedWindow.of(window, model.stepOf(window), rule);
    if (!state.warmedUp) {
      score(window, Score.State.WARMING_UP, null);
      return warmUp(state, observed);
    }
    if (!model.isReady()) {
      // State that was inherited, or learned from a known-good history, has no pinned reference
      // yet.
      model.endWarmUp(observed, state.episode.onset);
    }
    Assessment tested = model.assess(observed, state.episode.onset);
    Optional<Assessment> excused =
        tested.isOdd() ? state.episode.shown.excuse(tested) : Optional.empty();
    Assessment assessment = excused.orElse(tested);
    Findings findings = new StreamFindings(assessment, model, state.episode.shown, knownFaults);
    long age = observed.end() - state.firstStart;
    Phase phase = new EpisodeStateMachine(state.episode, findings, age, alerts).advance();
    if (window.isWhole() && excused.isPresent() && phase == Phase.NORMAL) {
      model.learnExcused(observed);
    } else if (window.isWhole()) {
      model.learn(assessment, phase);
    }
    if (phase == Phase.ACCEPTED) {
      model.accept();
    }
    boolean isFiring = state.episode.alerts.open() != null;
    score(window, isFiring ? Score.State.DRIFTING : Score.State.NORMAL, assessment.decisive());
    return Outcome.JUDGED;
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
    state.expire(0, unheard -> {});
    state.warmedUp |=
        state.warmUpWindows >= rule.warmUpWindows()
            && state.model.lastEnd - state.firstStart >= rule.warmUpMillis();
    return state.warmedUp;
  }

  private Outcome warmUp(DriftState state, ObservedWindow observed) {
    if (!observed.window().isWhole()) {
      return Outcome.LEARNED;
    }
    state.firstStart = state.warmUpWindows++ == 0 ? observed.start() : state.firstStart;
    state.model.warmUp(observed);
    state.warmedUp =
        state.warmUpWindows >= rule.warmUpWindows()
            && observed.end() - state.firstStart >= rule.warmUpMillis();
    if (!state.warmedUp) {
      return Outcome.LEARNED;
    }
    state.model.endWarmUp(observed, Onset.NONE);
    return Outcome.WARMED_UP;
  }

  private void score(Window window, Score.State state, @Nullable TestResult result) {
    if (scores != null) {
      scores.accept(Score.of(window, rule.metric(), state, result));
    }
  }
}
