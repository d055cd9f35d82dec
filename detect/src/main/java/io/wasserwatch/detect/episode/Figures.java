package io.wasserwatch.detect.episode;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as a person would write them in a sentence. */
public final class Figures {
  private Figures() {}

  /** The value to three significant digits. */
  public static String of(double value) {
    return rounded(value, 3);
  }

  /** The value with enough digits to show a change of the given size: 101325 → 101332. */
  public static String resolving(double value, double change) {
    double extra =
        change == 0 || value == 0
            ? 0
            : Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(Math.abs(change)));
    return extra < -3 && Math.abs(value) < 1
        ? "0"
        : rounded(value, (int) Math.max(2, Math.min(15, 2 + extra)));
  }

  /** A share as a percentage. */
  public static String percent(double share) {
    return share > 0 && share < 1e-4 ? "under 0.01%" : rounded(100 * share, 2) + "%";
  }

  private static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    double size = Math.abs(value);
    if (size >= 1 && size < 1e7 && Math.log10(size) >= digits) {
      return Long.toString(Math.round(value));
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return size == 0 || (size >= 1e-5 && size < 1e12)
        ? rounded.toPlainString()
        : rounded.toString().replace("E+", "e").replace('E', 'e');
  }
}
