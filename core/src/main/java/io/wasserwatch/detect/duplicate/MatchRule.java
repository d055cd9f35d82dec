package io.wasserwatch.detect.duplicate;

import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.window.Window;
import java.util.stream.LongStream;

/**
 * The settings of near-duplicate detection.
 *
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

  /** A rule that mutes nothing. */
  public MatchRule(
      Metric metric,
      Embedding<? super UnitFunction> embedding,
      Radius radius,
      double recall,
      int confirm,
      long horizon) {
    this(metric, embedding, radius, recall, confirm, horizon, Mutes.NONE);
  }

  /** This rule with another radius. */
  public MatchRule withRadius(Radius other) {
    return new MatchRule(metric, embedding, other, recall, confirm, horizon, mutes);
  }

  /** The end of the slot of time in which a window that closes at this time is matched. */
  public long slotOf(long closesAt) {
    return horizon == 0 ? closesAt : closesAt + Math.floorMod(-closesAt, slotLength());
  }

  /** The time after a slot's end by which every window within the horizon has closed. */
  public long reach() {
    return SLOTS_IN_HORIZON * slotLength();
  }

  /** The time by which every window within the horizon of this one has closed. */
  public long dueAt(Window window) {
    return slotOf(window.closesAt()) + reach();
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
