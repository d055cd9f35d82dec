package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a stream's measured windows into episodes: when one begins, and how it ends. */
final class Verdicts {
  /** One window is evidence enough at this many times what chance explains. */
  private static final double GLARING = 3;

  /**
   * Less will do for a change that is large beside the stream's spread; less still when settled.
   */
  private static final double LARGE = 2;

  private static final double LARGE_WHEN_SETTLED = 1.25;

  /** The share of the spread from which a change is large. */
  private static final double LARGE_SHARE = 0.75;

  private static final String FOLLOWED =
      "; the stream moves gradually, so its baseline follows it for the next day";

  private Habits habits = new Habits();
  private Episodes episodes = new Episodes();

  /** The odd windows of the current run or episode, and their largest distance. */
  private Cover run = new Cover();

  private double peak;

  /** Windows in a row that speak for a change: odd ones while quiet, calm ones while firing. */
  private int streak;

  /** One window's measurement, and all that is needed to act on it. */
  record Case(
      Window window,
      Deviation deviation,
      Normality normality,
      DriftRule rule,
      References references) {
    int windowsIn(int lengths) {
      return window.series().spec().run(lengths);
    }

    Finding change() {
      return Finding.ofChange(
          window, deviation, normality.usual(deviation, rule.grid()), rule.metric(), references);
    }

    Finding recovery() {
      return Finding.ofRecovery(
          window, deviation, normality.usual(deviation, rule.grid()), rule.metric());
    }
  }

  boolean isFiring() {
    return episodes.open() != null;
  }

  /** Returns the alert that the window raises or resolves, if any. */
  @Nullable Alert judge(Case at) {
    boolean odd = at.deviation().isOdd() && !isHabit(at.deviation(), at.rule());
    if (at.window().isWhole()) {
      takeNote(at, odd);
    }
    return isFiring() ? whileFiring(at, odd) : whileQuiet(at, odd);
  }

  void expire(long time, Consumer<Alert> alerts) {
    episodes.forget(time, alerts);
  }

  private boolean isHabit(Deviation deviation, DriftRule rule) {
    return rule.accepts()
        && !deviation.stuck()
        && habits.include(deviation.outline(), deviation.chance(), rule.grid());
  }

  private void takeNote(Case at, boolean odd) {
    Deviation deviation = at.deviation();
    Grid grid = at.rule().grid();
    if (!deviation.isOdd()) {
      at.normality().confirm(deviation, at.window().span().end(), grid);
    } else if (!odd) {
      at.normality().adopt(deviation.outline(), grid);
    } else {
      if (!isFiring()) {
        at.normality().count(deviation, grid);
      }
      if (!deviation.stuck()) {
        at.normality().track(deviation, grid);
        run.offer(deviation.outline(), grid.episodeCapacity());
        peak = Math.max(peak, deviation.distance());
      }
    }
  }

  private @Nullable Alert whileQuiet(Case at, boolean odd) {
    if (!odd) {
      endRun();
      return null;
    }
    streak++;
    if (!isGlaring(at) && !isConfirmed(at)) {
      return null;
    }
    streak = 0;
    at.normality().episodeBegan(at.deviation(), at.rule().grid());
    Finding found = at.change();
    return episodes.fire(
        Alert.Type.DRIFT, at.window().series(), null, found.evidence(), found.sentence());
  }

  /** Whether one odd window is evidence enough. */
  private boolean isGlaring(Case at) {
    Deviation deviation = at.deviation();
    if (at.rule().accepts() && !deviation.stuck() && habits.isRoutine(deviation.distance())) {
      return false;
    }
    double bar = GLARING;
    if (!at.rule().metric().isWasserstein() || !at.rule().learnsThreshold()) {
      bar = LARGE; // A curve's spread is its shape, and says nothing of its noise.
    } else if (deviation.distance()
        > LARGE_SHARE * at.rule().grid().spread(deviation.nearest().closest())) {
      bar = at.normality().isSettled() ? LARGE_WHEN_SETTLED : LARGE;
    }
    return deviation.distance() > bar * deviation.chance();
  }

  /** Three odd windows in a row are enough, and two if they are odd in the same way. */
  private boolean isConfirmed(Case at) {
    return streak >= at.windowsIn(3)
        || (streak >= at.windowsIn(2)
            && at.normality().agreesWithPrevious(at.deviation(), at.window(), at.rule()));
  }

  private @Nullable Alert whileFiring(Case at, boolean odd) {
    streak = odd ? 0 : streak + 1;
    long time = at.window().span().end();
    if (streak >= at.windowsIn(2) || (at.window().isWhole() && at.deviation().isPlainlyNormal())) {
      habits.remember(run.outlines(), peak, at.rule().grid());
      Finding found = at.recovery();
      return at.normality().episodeRecovered(time, at.rule())
          ? resolve(Alert.Status.REBASELINED, found, "accepted as normal" + FOLLOWED)
          : resolve(Alert.Status.RECOVERED, found, found.sentence());
    }
    if (odd && !at.deviation().stuck() && run.offered() >= at.rule().acceptAfter()) {
      Finding found = at.change();
      String summary =
          "accepted as normal after " + run.offered() + " windows: " + found.sentence();
      boolean followed = at.normality().episodeAccepted(run.outlines(), time, at.rule());
      return resolve(Alert.Status.REBASELINED, found, followed ? summary + FOLLOWED : summary);
    }
    return null;
  }

  private Alert resolve(Alert.Status reason, Finding found, String summary) {
    endRun();
    return episodes.resolve(reason, found.evidence(), summary);
  }

  private void endRun() {
    streak = 0;
    peak = 0;
    run = new Cover();
  }

  void writeTo(DataOutput out) throws IOException {
    habits.writeTo(out);
    episodes.writeTo(out);
    run.writeTo(out);
    out.writeDouble(peak);
    Bytes.writeCount(out, streak);
  }

  static Verdicts readFrom(DataInput in, int version) throws IOException {
    Verdicts verdicts = new Verdicts();
    verdicts.habits = Habits.readFrom(in);
    verdicts.episodes = Episodes.readFrom(in, version);
    verdicts.run = Cover.readFrom(in);
    verdicts.peak = in.readDouble();
    verdicts.streak = Bytes.readSize(in);
    return verdicts;
  }
}
