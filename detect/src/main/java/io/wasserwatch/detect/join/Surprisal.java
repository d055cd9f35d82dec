package io.wasserwatch.detect.join;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;

/** How unlikely it is that a window comes about twice by chance, as −ln of the probability. */
public final class Surprisal {

  public static final double ONE_IN_A_BILLION = StrictMath.log(1e9);

  /** No more than this is worked out, since no rule asks for more. */
  public static final double MOST = StrictMath.log(1e15);

  private Surprisal() {}

  /**
   * Zero for a window that says nothing. Two draws of n samples that hold each value about c times
   * have the same counts with the probability √(4πn) / Π √(4πc).
   */
  public static double of(UnitFunction function) {
    if (function.hasFewValues()) {
      return 0;
    }
    if (!(function instanceof QuantileFunction sample)) {
      return MOST;
    }
    double sum = -StrictMath.log(4 * Math.PI * sample.count());
    long count = 0;
    for (int step = 0; step < sample.size() && sum < 2 * MOST; step++) {
      count += sample.count(step);
      if (step + 1 == sample.size() || sample.value(step + 1) != sample.value(step)) {
        sum += StrictMath.log(4 * Math.PI * count);
        count = 0;
      }
    }
    return sum / 2;
  }
}
