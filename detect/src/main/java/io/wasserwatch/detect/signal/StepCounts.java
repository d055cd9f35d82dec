package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.bytes.Layout.Count;

/** Counts the ways in which a stream has gone from one reading to the next. */
final class StepCounts {
  @Count long count;

  /** Pairs of readings with one time. They are no steps. */
  @Count long sameTimes;

  /** Gaps in time that differ from the one before by more than a twentieth. */
  @Count long unevenGaps;

  @Count long rises;
  @Count long ties;

  /** Falls to a tenth or less, as of a total that begins again; and all other falls. */
  @Count long restarts;

  @Count long falls;

  /** The smallest change, and how many steps were of that size. */
  double least = Double.POSITIVE_INFINITY;

  @Count long leastSteps;

  /** Steps of nearly 360 that are of the usual size the short way round. */
  @Count long crossings;

  /**
   * Steps of about 180, and those of nearly 360 that are no crossings. Both speak against an angle.
   */
  @Count long halfTurns;

  /** The reading before the first step of more than 180, and the steps since. */
  double beforeFirstJump = Double.NaN;

  @Count long sinceFirstJump;

  @Count long fallsInBlock;
  @Count long tiesInBlock;

  @Count private long gap;

  /** The mean step, the short way round a circle. */
  private double meanTurn;

  /** Takes two readings in the order of time. */
  void add(double from, double to, long millis) {
    if (millis == 0) {
      sameTimes++;
      return;
    }
    count++;
    unevenGaps += 20 * Math.abs(millis - gap) > gap ? 1 : 0;
    gap = millis;
    double size = Math.abs(to - from);
    if (to > from) {
      rises++;
    } else if (to == from) {
      ties++;
      tiesInBlock++;
    } else if (10 * to <= from) {
      restarts++;
    } else {
      falls++;
      fallsInBlock++;
    }
    if (size > 0 && size < 1.01 * least) {
      leastSteps = size < 0.99 * least ? 1 : leastSteps + 1;
      least = Math.min(least, size);
    }
    addTurn(from, to, size);
  }

  private void addTurn(double from, double to, double size) {
    double turn = Math.min(size, Math.abs(Angles.TURN - size));
    // A gauge that is switched off falls to exactly zero, so such a step says nothing.
    if (turn < 45 && size > turn && from != 0 && to != 0) {
      crossings += turn <= 4 * meanTurn ? 1 : 0;
      halfTurns += turn <= 4 * meanTurn ? 0 : 1;
    } else if (turn > 157.5) {
      halfTurns++;
    }
    meanTurn += (turn - meanTurn) / count;
    if (!Double.isNaN(beforeFirstJump)) {
      sinceFirstJump++;
    } else if (size > turn) {
      beforeFirstJump = from;
    }
  }

  /** Begins again, and keeps only the smallest change, which no failed read can have made. */
  StepCounts withoutCounts() {
    StepCounts fresh = new StepCounts();
    fresh.least = least;
    return fresh;
  }

  void beginBlock() {
    fallsInBlock = 0;
    tiesInBlock = 0;
  }
}
