package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.Explanation;
import io.wasserwatch.detect.TimePhrases;
import io.wasserwatch.function.Metric;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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

  private Episodes episodes = new Episodes();
  private final Recurrence recurrence = new Recurrence();
  private Onset onset = Onset.NONE;

  /** Whether only the pinned test found the onset odd, and whether it also came without a jump. */
  private boolean wandering;

  private boolean gradual;

  /** The whole windows since the onset, and the largest distance among them. */
  private long length;

  private double peak;

  /**
   * Windows in a row that speak for a transition: odd ones while pending, normal ones while firing.
   */
  private int streak;

  /** The sum of {@link TestResult#evidence} while pending. */
  private double evidence;

  /**
   * One window, and what an alert about it needs.
   *
   * @param age the time since the stream's first window
   */
  record Input(Assessment assessment, Findings findings, long age, Consumer<Alert> alerts) {
    ObservedWindow observed() {
      return assessment.observed();
    }

    /** The number of sliding windows that span this many whole ones. */
    int windowsIn(int lengths) {
      return observed().window().series().spec().run(lengths);
    }
  }

  Onset onset() {
    return onset;
  }

  boolean isFiring() {
    return episodes.open() != null;
  }

  /** Takes the next window, hands on the alerts that it causes, and returns where it stands. */
  Phase advance(Input input) {
    Assessment assessment = input.assessment();
    boolean begins = onset.isNone() && assessment.isOdd();
    if (begins) {
      onset = new Onset(input.observed().vector().step(), input.observed().start());
      wandering = !assessment.isOddBy(test -> test != DriftTest.PINNED);
      gradual = assessment.isGradual();
    }
    length += input.observed().window().isWhole() ? 1 : 0;
    Alert open = episodes.open();
    if (open == null) {
      whileQuiet(input);
    } else if (whileFiring(input, open)) {
      return Phase.ACCEPTED;
    }
    if (onset.isNone()) {
      return Phase.NORMAL;
    }
    peak = Math.max(peak, assessment.decisive().distance());
    if (begins) {
      return Phase.ONSET;
    }
    if (hasLasted(DriftRule.USUAL_WINDOWS, ReferenceModel.DAY, input)) {
      return Phase.OVERDUE;
    }
    return wandering && input.observed().rule().accepts() ? Phase.WANDERING : Phase.ODD;
  }

  private void whileQuiet(Input input) {
    if (!input.assessment().isOdd()) {
      reset();
      return;
    }
    // Overlapping windows share their samples, so only whole ones add to the evidence.
    double total = evidence + input.assessment().evidence();
    evidence = input.observed().window().isWhole() ? total : evidence;
    if (++streak >= input.windowsIn(LASTING) || total >= 1) {
      fire(input);
    }
  }

  /** Returns whether the change was accepted. */
  private boolean whileFiring(Input input, Alert open) {
    Assessment assessment = input.assessment();
    DriftRule rule = input.observed().rule();
    boolean isWhole = input.observed().window().isWhole();
    streak = assessment.isOdd() ? 0 : streak + 1;
    if (streak >= input.windowsIn(LASTING)
        || (isWhole && assessment.largestRatio() < PLAINLY_NORMAL)) {
      resolve(Alert.Status.RECOVERED, input.findings().recovery(), "", input);
    } else if (isWhole && assessment.isOdd() && supersedes(input, open)) {
      fire(input);
    } else if (isWhole
        && assessment.isOdd()
        && !assessment.isStuck()
        && hasLasted(rule.acceptAfter(), rule.acceptAfterMillis(), input)) {
      String lasted = TimePhrases.duration(input.observed().end() - onset.time());
      resolve(
          Alert.Status.REBASELINED,
          input.findings().change(),
          "accepted as normal after " + lasted + ": ",
          input);
      return true;
    }
    return false;
  }

  /** Whether the window is a clearly different or a clearly larger change than the open alert's. */
  private boolean supersedes(Input input, Alert open) {
    Assessment assessment = input.assessment();
    Alert.Evidence told = open.evidence();
    if (assessment.isStuck()) {
      return !requireNonNull(told.explanation()).changed().contains(Explanation.Aspect.STUCK);
    }
    TestResult rolling = assessment.rolling();
    // Further from all that is known, this episode included, than the episode has been from normal.
    double unknown = assessment.scores().latest().toFirst();
    if (rolling.isConclusive()
        && unknown > Math.max(peak, Math.max(rolling.threshold(), rolling.loneThreshold()))) {
      gradual = false;
      return true;
    }
    Metric metric = input.observed().rule().metric();
    TestResult now = assessment.decisive();
    return (now.isConclusive() || now.test() == DriftTest.PINNED)
        && now.distance() > 2 * metric.toNorm(told.distance())
        && severity(input, 0).compareTo(open.rating().severity()) > 0;
  }

  private void fire(Input input) {
    ObservedWindow observed = input.observed();
    Alert.SeenBefore seen = recurrence.record(observed, input.assessment().decisive().distance());
    Findings.Finding found = input.findings().change();
    Alert.Rating rating = new Alert.Rating(severity(input, seen.count()), seen);
    episodes.fireDrift(
        observed.window().series(), found.evidence(), found.sentence(), rating, input.alerts());
    streak = 0;
  }

  private Alert.Severity severity(Input input, int seenBefore) {
    TestResult decisive = input.assessment().decisive();
    // The pinned threshold can be tiny on a bursty stream, whose bursts the rolling one knows.
    double size =
        Math.min(decisive.ratio(), decisive.distance() / input.assessment().rolling().threshold());
    boolean isFamiliar = seenBefore >= FAMILIAR && size < 2;
    // Until two days are known, a gradual change may be a daily cycle.
    boolean mayBeCycle =
        gradual
            && input.age() < 2 * ReferenceModel.DAY
            && input.observed().rule().accepts()
            && input.observed().rule().learnsThreshold();
    if (!input.assessment().isStuck() && (mayBeCycle || isFamiliar || decisive.ratio() < WARNING)) {
      return Alert.Severity.INFO;
    }
    return size < Assessor.GLARING ? Alert.Severity.WARNING : Alert.Severity.CRITICAL;
  }

  private boolean hasLasted(int windows, long millis, Input input) {
    return length >= windows && input.observed().end() - onset.time() >= millis;
  }

  private void resolve(Alert.Status reason, Findings.Finding found, String prefix, Input input) {
    input.alerts().accept(episodes.resolve(reason, found.evidence(), prefix + found.sentence()));
    reset();
  }

  private void reset() {
    onset = Onset.NONE;
    length = 0;
    peak = 0;
    evidence = 0;
    streak = 0;
  }

  /** Ends an open episode because the stream is being forgotten. */
  void expire(long time, Consumer<Alert> alerts) {
    episodes.forget(time, alerts);
    reset();
  }

  /**
   * Goes on with the episodes of an earlier release. All steps before the given one were normal.
   */
  void inherit(Episodes earlier, long step, long oddWindows, double largestDistance) {
    episodes = earlier;
    Alert open = earlier.open();
    if (open != null) {
      onset = new Onset(step, open.evidence().window().start());
      length = oddWindows;
      peak = largestDistance;
    }
  }

  void writeTo(DataOutput out) throws IOException {
    episodes.writeTo(out);
    recurrence.writeTo(out);
    out.writeLong(onset.step());
    out.writeLong(onset.time());
    out.writeBoolean(wandering);
    out.writeBoolean(gradual);
    Bytes.writeCount(out, length);
    out.writeDouble(peak);
    Bytes.writeCount(out, streak);
    out.writeDouble(evidence);
  }

  void readFrom(DataInput in, int version) throws IOException {
    episodes = Episodes.readFrom(in, version);
    recurrence.readFrom(in);
    onset = new Onset(in.readLong(), in.readLong());
    wandering = in.readBoolean();
    gradual = in.readBoolean();
    length = Bytes.readCount(in);
    peak = in.readDouble();
    streak = Bytes.readSize(in);
    evidence = in.readDouble();
  }
}
