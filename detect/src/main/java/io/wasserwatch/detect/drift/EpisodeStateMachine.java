package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.function.Metric;
import java.util.function.Consumer;

/**
 * Turns assessed windows into alerts: the third stage of the rule.
 *
 * <pre>
 * normal ─ odd ─▶ pending ─ enough evidence, or 3 in a row ─▶ firing ─▶ recovered or rebaselined
 *                    └─ not odd ─▶ normal                      └─ larger or different ─▶ firing
 * </pre>
 */
final class EpisodeStateMachine {
  /** Odd windows in a row that chance does not explain: 1 in 100 becomes 1 in a million. */
  private static final int LASTING = 3;

  /**
   * At this share of every threshold a window is as near as normal ones are, and ends an episode.
   */
  private static final double PLAINLY_NORMAL = 0.6;

  /** In thresholds. Most false alerts on labelled data lie below it, and most incidents above. */
  private static final double WARNING = 1.5;

  /**
   * A change that has come this often is for the record, unless it is twice the rolling threshold.
   */
  private static final int FAMILIAR = 3;

  private final EpisodeState state;
  private final Assessment assessment;
  private final ObservedWindow observed;
  private final Findings findings;
  private final long age;
  private final Consumer<Alert> alerts;

  /** For one window. The age is the time since the stream's first. */
  EpisodeStateMachine(EpisodeState state, Findings findings, long age, Consumer<Alert> alerts) {
    this.state = state;
    this.findings = findings;
    this.age = age;
    this.alerts = alerts;
    assessment = findings.assessment();
    observed = assessment.observed();
  }

  /** Hands on the alerts that the window causes, and returns where it stands. */
  Phase advance() {
    boolean begins = state.onset.isNone() && assessment.isOdd();
    if (begins) {
      state.onset = new Onset(observed.vector().step(), observed.start());
      state.wandering = !assessment.isOddBy(test -> test != DriftTest.PINNED);
      state.gradual = assessment.isGradual();
    }
    state.length += observed.window().isWhole() ? 1 : 0;
    Alert open = state.alerts.open();
    if (open == null) {
      whileNotFiring();
    } else if (whileFiring(open)) {
      return Phase.ACCEPTED;
    }
    if (state.onset.isNone()) {
      return Phase.NORMAL;
    }
    state.peak = Math.max(state.peak, assessment.decisive().distance());
    if (isKnownFault() || (!begins && hasLasted(DriftRule.USUAL_WINDOWS, ReferenceModel.DAY))) {
      return Phase.OVERDUE;
    }
    if (begins) {
      return Phase.ONSET;
    }
    return state.wandering && observed.rule().accepts() ? Phase.WANDERING : Phase.ODD;
  }

  private void whileNotFiring() {
    if (!assessment.isOdd()) {
      state.reset();
      return;
    }
    // Overlapping windows share their samples, so only whole ones add to the evidence.
    double total = state.evidence + assessment.evidence();
    state.evidence = observed.window().isWhole() ? total : state.evidence;
    if (++state.streak >= observed.window().series().spec().run(LASTING) || total >= 1) {
      fire();
    }
  }

  /** Returns whether the change was accepted. */
  private boolean whileFiring(Alert open) {
    DriftRule rule = observed.rule();
    boolean isWhole = observed.window().isWhole();
    state.streak = assessment.isOdd() ? 0 : state.streak + 1;
    if (state.streak >= observed.window().series().spec().run(LASTING)
        || (isWhole && assessment.largestRatio() < PLAINLY_NORMAL)) {
      resolve(Alert.Status.RECOVERED, findings.recovery(), "");
    } else if (isWhole && assessment.isOdd() && supersedes(open)) {
      fire();
    } else if (isWhole
        && assessment.isOdd()
        && !assessment.isStuck()
        && !isKnownFault()
        && hasLasted(rule.acceptAfter(), rule.acceptAfterMillis())) {
      String lasted = TimePhrases.duration(observed.end() - state.onset.time());
      resolve(
          Alert.Status.REBASELINED, findings.change(), "accepted as normal after " + lasted + ": ");
      return true;
    }
    return false;
  }

  /** Whether the window is a clearly different or a clearly larger change than the open alert's. */
  private boolean supersedes(Alert open) {
    Alert.Evidence told = open.evidence();
    if (assessment.isStuck()) {
      return !requireNonNull(told.explanation()).changed().contains(Explanation.Aspect.STUCK);
    }
    TestResult rolling = assessment.rolling();
    // Further from all that is known, this episode included, than the episode has been from normal.
    double unknown = assessment.scores().latest().toFirst();
    // A device's fault moves on through its sensors, and is still the same fault.
    boolean isDevice = observed.grid().isForSlices();
    if (!isDevice
        && rolling.isConclusive()
        && unknown
            > Math.max(
                state.peak, Math.max(rolling.threshold(), rolling.singleWindowThreshold()))) {
      state.gradual = false;
      return true;
    }
    Metric metric = observed.rule().metric();
    TestResult now = assessment.decisive();
    return (now.isConclusive() || now.test() == DriftTest.PINNED)
        && now.distance()
            > (isDevice && open.rating().severity() != Alert.Severity.INFO
                    ? Assessor.CRITICAL_RATIO
                    : 2)
                * metric.toNorm(told.distance())
        && rating(Alert.SeenBefore.NEVER).severity().compareTo(open.rating().severity()) > 0;
  }

  private void fire() {
    Alert.SeenBefore seen = state.recurrence.record(observed, assessment.decisive().distance());
    Findings.Finding found = findings.change();
    state.alerts.fireDrift(
        observed.grid().isForSlices() ? Alert.Type.JOINT : Alert.Type.DRIFT,
        observed.window().series(),
        found.evidence(),
        found.sentence(),
        rating(seen),
        alerts);
    if (!observed.grid().isForSlices()) {
      state.shown.add(
          new LabelledWindows.Entry(
              requireNonNull(state.alerts.open()).id(), observed.vector(), false, ""));
    }
    state.streak = 0;
  }

  private Alert.Rating rating(Alert.SeenBefore seen) {
    TestResult decisive = assessment.decisive();
    // The pinned threshold can be tiny on a bursty stream, whose bursts the rolling one knows.
    double size =
        Math.min(decisive.ratio(), decisive.distance() / assessment.rolling().threshold());
    boolean isFamiliar = seen.count() >= FAMILIAR && size < 2;
    // Until two days are known, a gradual change may be a daily cycle.
    boolean mayBeCycle =
        state.gradual
            && age < 2 * ReferenceModel.DAY
            && observed.rule().accepts()
            && observed.rule().learnsThreshold();
    boolean isRoutine = !assessment.isStuck() && !isKnownFault() && (mayBeCycle || isFamiliar);
    Alert.Severity severity =
        size < Assessor.CRITICAL_RATIO ? Alert.Severity.WARNING : Alert.Severity.CRITICAL;
    if (isRoutine || (!assessment.isStuck() && decisive.ratio() < WARNING)) {
      severity = Alert.Severity.INFO;
    }
    return new Alert.Rating(severity, seen, Math.round(findings.model().windowMillis()), isRoutine);
  }

  private boolean isKnownFault() {
    return assessment.isOdd() && state.shown.faultLike(assessment).isPresent();
  }

  private boolean hasLasted(int windows, long millis) {
    return state.length >= windows && observed.end() - state.onset.time() >= millis;
  }

  private void resolve(Alert.Status reason, Findings.Finding found, String prefix) {
    alerts.accept(state.alerts.resolve(reason, found.evidence(), prefix + found.sentence()));
    state.reset();
  }
}
