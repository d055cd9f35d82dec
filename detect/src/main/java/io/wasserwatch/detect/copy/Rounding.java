package io.wasserwatch.detect.copy;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.Histogram;
import java.util.Arrays;

/**
 * The evidence that two windows of exact values are one feed, of which some may be lost or rounded.
 */
final class Rounding {
  /** With a smaller share of the other's samples, a window is part of it by chance too easily. */
  private static final double LEAST_SHARE = 0.6;

  /** The share of its values that a copy is taken to have in common, if both lose or shift some. */
  private static final double USUAL_OVERLAP = 0.8;

  /**
   * An overlap counts if a value is this unlikely to find its like by chance. Up to twice that, it
   * says nothing.
   */
  private static final double MOST_CHANCE = 0.25;

  private Rounding() {}

  /** Most comparisons end at the first values, so the others are not worked out. */
  private record Rescaled(QuantileFunction steps, Rescaling by) {
    int size() {
      return steps.size();
    }

    double value(int step) {
      return by.of(steps.value(step));
    }

    long count(int step) {
      return steps.count(step);
    }
  }

  /**
   * In nats, or {@link Evidence#AGAINST}. The windows agree if the smaller is part of the larger,
   * up to the coarser rounding. Each distinct value after the first then gives one nat, unless it
   * lies on a straight line, so a night of zeros gives none. Finely rounded windows also agree if
   * most of their values are the same.
   */
  static double weigh(
      Part own, Traits ownTraits, Part other, Traits otherTraits, Rescaling rescaling) {
    Rescaled mine = new Rescaled(own.steps(), Rescaling.NONE);
    Rescaled theirs = new Rescaled(other.steps(), rescaling);
    // A fitted gain and offset may be off by as much again as the rounding.
    double tolerance =
        (rescaling.isNone() ? 0.51 : 1.02)
            * Math.max(ownTraits.grain(), rescaling.gain() * otherTraits.grain());
    boolean isSmaller = own.steps().count() <= other.steps().count();
    Rescaled few = isSmaller ? mine : theirs;
    Rescaled many = isSmaller ? theirs : mine;
    // A copy may have passed through a float, which has seven digits.
    tolerance =
        Math.max(
            tolerance,
            Math.min(
                2e-7 * Math.abs(few.value(0)), 1e-3 * (few.value(few.size() - 1) - few.value(0))));
    double repeats = Math.max(ownTraits.repeats(), otherTraits.repeats());
    if (isPart(few, many, tolerance)) {
      double share = (double) few.steps().count() / many.steps().count();
      int bends = bends(few, tolerance);
      // If no gain was fitted, the distance between the two ends is evidence too.
      int nats = rescaling.isNone() ? Math.min(bends + 1, variety(few, tolerance)) : bends;
      return share < LEAST_SHARE ? 0 : share * nats;
    }
    return rescaling.isNone()
        ? overlap(
            (isSmaller ? own : other).distinct(),
            (isSmaller ? other : own).distinct(),
            tolerance,
            repeats)
        : Evidence.AGAINST;
  }

  private static boolean isPart(Rescaled few, Rescaled many, double tolerance) {
    int place = 0;
    long used = 0;
    for (int i = 0; i < few.size(); i++) {
      for (long left = few.count(i); left > 0; ) {
        while (place < many.size()
            && (many.value(place) < few.value(i) - tolerance || used == many.count(place))) {
          place++;
          used = 0;
        }
        if (place == many.size() || many.value(place) > few.value(i) + tolerance) {
          return false;
        }
        long taken = Math.min(left, many.count(place) - used);
        used += taken;
        left -= taken;
      }
    }
    return true;
  }

  private static int variety(Rescaled values, double tolerance) {
    int steps = 0;
    double last = values.value(0);
    for (int i = 1; i < values.size(); i++) {
      if (values.value(i) - last > tolerance) {
        steps++;
        last = values.value(i);
      }
    }
    return steps;
  }

  /**
   * A gain and an offset make any two straight lines agree, and a line's steps pass for its
   * rounding. So only the values count at which the inverse CDF bends: those that are repeated, or
   * not midway between their neighbours.
   */
  private static int bends(Rescaled values, double tolerance) {
    int bends = 0;
    for (int i = 1; i < values.size() - 1; i++) {
      double before = values.value(i) - values.value(i - 1);
      double after = values.value(i + 1) - values.value(i);
      // A held value is sampled many times, and one sample more or less is no bend.
      boolean isUneven = 10 * Math.abs(values.count(i) - values.count(i - 1)) > values.count(i);
      bends += isUneven || Math.abs(after - before) > 2 * tolerance ? 1 : 0;
    }
    return Math.max(0, Math.min(bends, variety(values, tolerance / 2) - 1));
  }

  /**
   * A likelihood ratio, for two receivers that each lose messages, or times that are a little off.
   */
  private static double overlap(double[] few, double[] many, double tolerance, double repeats) {
    int shared = 0;
    for (int i = 0, j = 0; i < few.length && j < many.length; ) {
      double gap = few[i] - many[j];
      shared += Math.abs(gap) <= tolerance ? 1 : 0;
      i += gap <= tolerance ? 1 : 0;
      j += gap >= -tolerance ? 1 : 0;
    }
    double chance = chance(many, tolerance, repeats);
    if (!(chance <= 2 * MOST_CHANCE)) {
      return Evidence.AGAINST;
    }
    double nats =
        shared * StrictMath.log(USUAL_OVERLAP / chance)
            + (few.length - shared) * StrictMath.log((1 - USUAL_OVERLAP) / (1 - chance));
    if (nats <= 0 || 2 * shared < few.length) {
      return Evidence.AGAINST;
    }
    return chance <= MOST_CHANCE ? Math.min(nats, shared - 1) : 0;
  }

  /** That a value of another sensor finds its like among these. */
  private static double chance(double[] values, double tolerance, double repeats) {
    // Values are about twice as dense where most of them lie as over their whole range.
    double density = 2 * values.length / (values[values.length - 1] - values[0]);
    return Math.max(0.01, Math.max(repeats, 2 * tolerance * density));
  }

  /**
   * For two histograms: how unlikely it is that their counts are the same by chance. Two draws of n
   * samples with about c in each bucket agree with the probability √(4πn) / Π √(4πc).
   */
  static double ofHistograms(QuantileFunction own, QuantileFunction other, Rescaling rescaling) {
    double tolerance = 1e-6 * (own.value(own.size() - 1) - own.value(0));
    double twice = -StrictMath.log(4 * Math.PI * (double) own.count());
    for (int i = 0; i < own.size(); i++) {
      if (own.size() != other.size()
          || own.count(i) != other.count(i)
          || Math.abs(own.value(i) - rescaling.of(other.value(i))) > tolerance) {
        return Evidence.AGAINST;
      }
      // A bucket's count is spread evenly over its points.
      twice +=
          StrictMath.log(4 * Math.PI * Histogram.POINTS * (double) own.count(i)) / Histogram.POINTS;
    }
    return Math.max(0, twice / 2);
  }

  static double[] distinct(QuantileFunction steps) {
    double[] values = new double[steps.size()];
    int size = 0;
    for (int i = 0; i < values.length; i++) {
      if (size == 0 || steps.value(i) > values[size - 1]) {
        values[size++] = steps.value(i);
      }
    }
    return size == values.length ? values : Arrays.copyOf(values, size);
  }
}
