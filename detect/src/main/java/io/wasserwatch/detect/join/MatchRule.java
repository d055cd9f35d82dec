package io.wasserwatch.detect.join;

import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.Gaps;
import java.util.stream.LongStream;

/**
 * The settings of near-duplicate detection.
 *
 * @param recall that of the hash tables which serve where no lower bound does
 * @param confirm the whole windows in a row that must match the same stream
 * @param horizon how far apart two windows may end, in milliseconds
 */
public record MatchRule(
    Metric metric,
    Embedding<? super UnitFunction> embedding,
    Radius radius,
    double recall,
    int confirm,
    long horizon,
    Mutes mutes) {

  /** Windows are matched a slot at a time, and the horizon spans this many slots. */
  private static final int SLOTS_IN_HORIZON = 2;

  /** The radius as a norm, as one window would have it. A pair's is the smaller of the two. */
  double radiusOf(EmbeddedWindow window) {
    return radius.relative() ? radius.value() * window.spread() : metric.toNorm(radius.value());
  }

  /** A pair's radius, but no less than what two sketches of the same samples may differ by. */
  double threshold(EmbeddedWindow one, EmbeddedWindow other) {
    return Math.max(Math.min(radiusOf(one), radiusOf(other)), one.error() + other.error());
  }

  boolean isWithinHorizon(EmbeddedWindow one, EmbeddedWindow other) {
    return Math.abs(one.span().end() - other.span().end()) <= horizon;
  }

  /** Whether the times and the cell means of two windows allow a match. */
  boolean mayMatch(EmbeddedWindow one, EmbeddedWindow other) {
    return isWithinHorizon(one, other)
        && (metric.p() < 1
            || !Gaps.isBeyond(one.cells(), other.cells(), threshold(one, other), metric.p()));
  }

  /** Whether the window has enough distinct values for a relative radius to mean anything. */
  boolean canMatch(EmbeddedWindow window) {
    return !radius.relative()
        || (!window.function().hasFewValues() && radiusOf(window) >= Double.MIN_NORMAL);
  }

  /** The end of the slot of time in which a window that closes at this time is matched. */
  long slotOf(long closesAt) {
    return horizon == 0 ? closesAt : closesAt + Math.floorMod(-closesAt, slotLength());
  }

  /** The time after a slot's end by which every window within the horizon has closed. */
  public long reach() {
    return SLOTS_IN_HORIZON * slotLength();
  }

  /**
   * The time by which every window has closed that is within the horizon of one that closes at this
   * time.
   */
  public long dueAt(long closesAt) {
    return slotOf(closesAt) + reach();
  }

  /** The slots whose windows may be within the horizon of this slot's. */
  public long[] slotsAround(long slot) {
    int each = horizon == 0 ? 0 : SLOTS_IN_HORIZON;
    return LongStream.rangeClosed(-each, each).map(i -> slot + i * slotLength()).toArray();
  }

  private long slotLength() {
    return (horizon + SLOTS_IN_HORIZON - 1) / SLOTS_IN_HORIZON;
  }
}
