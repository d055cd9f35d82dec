package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Judges one stream's windows, in order, against the stream's own past. */
public final class DriftDetector {

  /** What became of a window. */
  public enum Outcome {
    /** It had too few samples, and waits to be pooled with the next. */
    TOO_SMALL,
    /** It went into the warm-up. */
    LEARNED,
    /** It ended the warm-up. */
    WARMED_UP,
    /** It was measured against the baseline. */
    JUDGED
  }

  private Pool pool = new Pool();
  private Normality normality = new Normality();
  private Verdicts verdicts = new Verdicts();
  private Cover warmUp = new Cover();
  private long firstStart;

  /** Takes the stream's next window, with no known faults and no use for its score. */
  public Outcome observe(Window next, DriftRule rule, Consumer<Alert> alerts) {
    return observe(next, rule, new References(), alerts, null);
  }

  /**
   * Takes the stream's next window.
   *
   * @param scores gets the score of every window that is not {@link Outcome#TOO_SMALL}
   */
  public Outcome observe(
      Window next,
      DriftRule rule,
      References references,
      Consumer<Alert> alerts,
      @Nullable Consumer<Score> scores) {
    Window window = pool.admit(next);
    if (window == null) {
      return Outcome.TOO_SMALL;
    }
    Outline outline =
        rule.grid()
            .outline(
                rule.metric().normalize(window.function()), window.span().samples(), window.step());
    if (!normality.isLearned()) {
      if (scores != null) {
        scores.accept(Score.of(window, rule.metric(), Score.State.WARMING_UP, null));
      }
      return learn(window, outline, rule);
    }
    Deviation deviation = normality.measure(outline, window, rule);
    Alert alert = verdicts.judge(new Verdicts.Case(window, deviation, normality, rule, references));
    if (window.isWhole()) {
      normality.pass(outline);
    }
    if (alert != null) {
      alerts.accept(alert);
    }
    if (scores != null) {
      Score.State state = verdicts.isFiring() ? Score.State.DRIFTING : Score.State.NORMAL;
      scores.accept(Score.of(window, rule.metric(), state, deviation));
    }
    return Outcome.JUDGED;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    verdicts.expire(time, alerts);
  }

  private Outcome learn(Window window, Outline outline, DriftRule rule) {
    if (!window.isWhole()) {
      return Outcome.LEARNED;
    }
    firstStart = warmUp.offered() == 0 ? window.span().start() : firstStart;
    warmUp.offer(outline, rule.grid().baselineCapacity());
    normality.pass(outline);
    if (warmUp.offered() < rule.warmUpWindows()
        || window.span().end() - firstStart < rule.warmUpMillis()) {
      return Outcome.LEARNED;
    }
    normality.learnWarmUp(warmUp.outlines(), rule.grid());
    warmUp = new Cover();
    return Outcome.WARMED_UP;
  }

  public void writeTo(DataOutput out) throws IOException {
    pool.writeTo(out);
    normality.writeTo(out);
    verdicts.writeTo(out);
    warmUp.writeTo(out);
    out.writeLong(firstStart);
  }

  public static DriftDetector readFrom(DataInput in, int version) throws IOException {
    DriftDetector detector = new DriftDetector();
    detector.pool = Pool.readFrom(in);
    detector.normality = Normality.readFrom(in);
    detector.verdicts = Verdicts.readFrom(in, version);
    detector.warmUp = Cover.readFrom(in);
    detector.firstStart = in.readLong();
    return detector;
  }
}
