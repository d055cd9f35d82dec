package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges one stream's windows, in order, against the stream's own past. Each window gets {@link
 * Scores} against the {@link ReferenceModel}; {@link Thresholds} make an {@link Assessment} of
 * them; and the {@link EpisodeStateMachine} turns assessments into alerts.
 */
public final class DriftDetector {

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

  private Pool pool = new Pool();
  private final ReferenceModel model = new ReferenceModel();
  private final EpisodeStateMachine episodes = new EpisodeStateMachine();
  private boolean warmedUp;
  private long warmUpWindows;
  private long firstStart;

  /** A detector that goes on from where an earlier release's stopped. */
  public static DriftDetector resume(InheritedState earlier) {
    DriftDetector detector = new DriftDetector();
    detector.pool = new Pool(earlier.pooled(), earlier.poolStart());
    List<InheritedState.CellMeans> normal = earlier.normal();
    normal.forEach(window -> detector.model.inherit(Grid.coarsened(window)));
    earlier.latestOdd().forEach(window -> detector.model.inheritOdd(Grid.coarsened(window)));
    long next = normal.isEmpty() ? 0 : normal.get(normal.size() - 1).step() + 1;
    detector.episodes.inherit(earlier.episodes(), next, earlier.oddWindows(), earlier.peak());
    detector.warmedUp = earlier.warmedUp();
    detector.warmUpWindows = earlier.warmUpWindows();
    detector.firstStart = earlier.firstStart();
    return detector;
  }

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
    ObservedWindow observed = ObservedWindow.of(window, rule);
    if (!warmedUp) {
      if (scores != null) {
        scores.accept(Score.of(window, rule.metric(), Score.State.WARMING_UP, null));
      }
      return warmUp(observed);
    }
    if (!model.isReady()) {
      // Inherited windows could not be measured without a metric.
      model.endWarmUp(observed, episodes.onset());
    }
    Assessment assessment = model.assess(observed, episodes.onset());
    Findings findings = new Findings(assessment, model, references);
    Phase phase =
        episodes.advance(
            new EpisodeStateMachine.Input(
                assessment, findings, observed.end() - firstStart, alerts));
    if (window.isWhole()) {
      model.learn(assessment, phase);
    }
    if (phase == Phase.ACCEPTED) {
      model.accept(observed);
    }
    if (scores != null) {
      Score.State state = episodes.isFiring() ? Score.State.DRIFTING : Score.State.NORMAL;
      scores.accept(Score.of(window, rule.metric(), state, assessment.decisive()));
    }
    return Outcome.JUDGED;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.expire(time, alerts);
  }

  private Outcome warmUp(ObservedWindow observed) {
    if (!observed.window().isWhole()) {
      return Outcome.LEARNED;
    }
    firstStart = warmUpWindows++ == 0 ? observed.start() : firstStart;
    model.warmUp(observed);
    DriftRule rule = observed.rule();
    warmedUp =
        warmUpWindows >= rule.warmUpWindows() && observed.end() - firstStart >= rule.warmUpMillis();
    if (!warmedUp) {
      return Outcome.LEARNED;
    }
    model.endWarmUp(observed, Onset.NONE);
    return Outcome.WARMED_UP;
  }

  public void writeTo(DataOutput out) throws IOException {
    pool.writeTo(out);
    model.writeTo(out);
    episodes.writeTo(out);
    out.writeBoolean(warmedUp);
    Bytes.writeCount(out, warmUpWindows);
    out.writeLong(firstStart);
  }

  /** Reads version 2 or later. */
  public static DriftDetector readFrom(DataInput in, int version) throws IOException {
    DriftDetector detector = new DriftDetector();
    detector.pool = Pool.readFrom(in);
    detector.model.readFrom(in);
    detector.episodes.readFrom(in, version);
    detector.warmedUp = in.readBoolean();
    detector.warmUpWindows = Bytes.readCount(in);
    detector.firstStart = in.readLong();
    return detector;
  }
}
