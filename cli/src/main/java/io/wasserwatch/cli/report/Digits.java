package io.wasserwatch.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;

/** Numbers with no more digits than a chart can show, which keeps the page small. */
final class Digits {
  private static final MathContext FOUR = new MathContext(4);

  private Digits() {}

  static BigDecimal of(double value) {
    return shortest(BigDecimal.valueOf(value).round(FOUR));
  }

  /**
   * Rounds to a hundredth or less of the values' middle range, so that 101325 ± 0.1 keeps its
   * shape, and one wild value does not flatten the rest.
   */
  static List<BigDecimal> of(List<Double> values) {
    if (values.isEmpty()) {
      return List.of();
    }
    List<Double> sorted = values.stream().sorted().toList();
    int quarter = (sorted.size() + 1) / 4;
    double range = sorted.get(sorted.size() - 1 - quarter) - sorted.get(quarter);
    Stream<BigDecimal> exact = values.stream().map(BigDecimal::valueOf);
    if (range == 0) {
      return exact.map(Digits::shortest).toList();
    }
    int decimals = 2 - (int) Math.floor(Math.log10(range));
    return exact.map(value -> shortest(value.setScale(decimals, RoundingMode.HALF_EVEN))).toList();
  }

  private static BigDecimal shortest(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    return bare.scale() < 0 && bare.scale() > -4 ? bare.setScale(0) : bare;
  }
}
