package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.Profile;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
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
  private Habits habits = new Habits();
  private Episodes episodes = new Episodes();

  /** The warm-up so far; after that, the odd windows of the current run or episode. */
  private Cover run = new Cover();

  private long firstStart;

  /** Windows in a row that speak for a change: odd ones while quiet, calm ones while firing. */
  private int streak;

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
    Grid grid = Grid.of(rule.metric());
    Outline outline =
        grid.outline(
            rule.metric().normalize(window.function()), window.span().samples(), window.step());
    if (!normality.isLearned()) {
      if (scores != null) {
        scores.accept(score(window, null, rule.metric()));
      }
      return warmUp(window, outline, rule, grid);
    }
    int overlap = window.series().spec().overlap();
    Deviation deviation =
        normality.measure(outline, window.function().error(), overlap, rule, grid);
    boolean odd = deviation.isOdd() && !isHabit(deviation, rule, grid);
    if (window.isWhole()) {
      takeNote(deviation, odd, grid);
    }
    if (episodes.open() == null) {
      whileQuiet(window, deviation, odd, rule, references, alerts);
    } else {
      whileFiring(window, deviation, odd, rule, references, alerts);
    }
    if (scores != null) {
      scores.accept(score(window, deviation, rule.metric()));
    }
    return Outcome.JUDGED;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.expire(time, "the stream has sent no data for too long, and is forgotten", alerts);
  }

  private Outcome warmUp(Window window, Outline outline, DriftRule rule, Grid grid) {
    if (!window.isWhole()) {
      return Outcome.LEARNED;
    }
    firstStart = run.offered() == 0 ? window.span().start() : firstStart;
    run.offer(outline, grid.baselineCapacity());
    if (run.offered() < rule.warmUpWindows()
        || window.span().end() - firstStart < rule.warmUpMillis()) {
      return Outcome.LEARNED;
    }
    normality.learn(run.outlines(), grid);
    run = new Cover();
    return Outcome.WARMED_UP;
  }

  private boolean isHabit(Deviation deviation, DriftRule rule, Grid grid) {
    return rule.acceptAfter() != DriftRule.NEVER
        && !deviation.stuck()
        && habits.include(deviation.outline(), deviation.threshold(), grid);
  }

  private void takeNote(Deviation deviation, boolean odd, Grid grid) {
    if (!deviation.isOdd()) {
      normality.confirm(deviation, grid);
    } else if (!odd) {
      normality.adopt(deviation.outline(), grid);
    } else {
      if (episodes.open() == null) {
        normality.count(deviation);
      }
      if (!deviation.stuck()) {
        run.offer(deviation.outline(), grid.episodeCapacity());
      }
    }
  }

  private void whileQuiet(
      Window window,
      Deviation deviation,
      boolean odd,
      DriftRule rule,
      References references,
      Consumer<Alert> alerts) {
    if (!odd) {
      streak = 0;
      run = new Cover();
    } else if (++streak >= window.series().spec().run(2) || deviation.isGlaring()) {
      streak = 0;
      List<Outline> usual = normality.usual(deviation, Grid.of(rule.metric()));
      Finding found = Finding.ofChange(window, deviation, usual, rule.metric(), references);
      alerts.accept(
          episodes.fire(
              Alert.Type.DRIFT, window.series(), null, found.evidence(), found.sentence()));
    }
  }

  private void whileFiring(
      Window window,
      Deviation deviation,
      boolean odd,
      DriftRule rule,
      References references,
      Consumer<Alert> alerts) {
    streak = odd ? 0 : streak + 1;
    Grid grid = Grid.of(rule.metric());
    if (streak >= window.series().spec().run(2)) {
      habits.remember(run.outlines(), grid);
      Finding found =
          Finding.ofRecovery(window, deviation, normality.usual(deviation, grid), rule.metric());
      alerts.accept(episodes.resolve(Alert.Status.RECOVERED, found.evidence(), found.sentence()));
    } else if (odd && !deviation.stuck() && run.offered() >= rule.acceptAfter()) {
      Finding found =
          Finding.ofChange(
              window, deviation, normality.usual(deviation, grid), rule.metric(), references);
      String summary =
          "accepted as normal after " + run.offered() + " windows: " + found.sentence();
      normality.learn(run.outlines(), grid);
      alerts.accept(episodes.resolve(Alert.Status.REBASELINED, found.evidence(), summary));
    } else {
      return;
    }
    streak = 0;
    run = new Cover();
  }

  private Score score(Window window, @Nullable Deviation deviation, Metric metric) {
    Score.State judged = episodes.open() == null ? Score.State.NORMAL : Score.State.DRIFTING;
    return new Score(
        window.stream(),
        window.series().group(),
        window.span(),
        metric.toString(),
        deviation == null ? Score.State.WARMING_UP : judged,
        deviation == null ? null : metric.fromNorm(deviation.distance()),
        deviation == null ? null : metric.fromNorm(deviation.threshold()),
        Profile.of(window.function()));
  }

  public void writeTo(DataOutput out) throws IOException {
    pool.writeTo(out);
    normality.writeTo(out);
    habits.writeTo(out);
    episodes.writeTo(out);
    run.writeTo(out);
    out.writeLong(firstStart);
    Bytes.writeCount(out, streak);
  }

  public static DriftDetector readFrom(DataInput in) throws IOException {
    DriftDetector detector = new DriftDetector();
    detector.pool = Pool.readFrom(in);
    detector.normality = Normality.readFrom(in);
    detector.habits = Habits.readFrom(in);
    detector.episodes = Episodes.readFrom(in);
    detector.run = Cover.readFrom(in);
    detector.firstStart = in.readLong();
    detector.streak = Bytes.readSize(in);
    return detector;
  }
}
