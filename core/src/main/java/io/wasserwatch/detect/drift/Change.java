package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.Figures;
import io.wasserwatch.function.Metric;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Says in one sentence, in the data's units, how a window differs from its baseline. */
final class Change {
  /** A part of the change is named when it is at least this share of the distance. */
  private static final double NOTABLE = 0.35;

  private Change() {}

  static String describe(Deviation deviation, Metric metric, Grid grid) {
    Outline before = deviation.closest();
    Outline now = deviation.outline();
    if (deviation.stuck() && !metric.isCosine()) {
      return "stuck at "
          + Figures.resolving(now.low(), spread(before, grid))
          + "; the spread is normally "
          + Figures.of(spread(before, grid));
    }
    return metric.isWasserstein()
        ? ofDistribution(before, now, grid)
        : ofCurve(before, now, metric);
  }

  /** W2² is the sum of the squared changes of level, of spread and of shape. */
  private static String ofDistribution(Outline before, Outline now, Grid grid) {
    double shift = mean(now, grid) - mean(before, grid);
    double widening = spread(now, grid) - spread(before, grid);
    double total =
        Math.sqrt(average(grid, now, cell -> Math.pow(now.value(cell) - before.value(cell), 2)));
    double reshaping = Math.sqrt(Math.max(0, total * total - shift * shift - widening * widening));
    String level =
        Math.abs(shift) < NOTABLE * total
            ? "level unchanged"
            : moved("level", mean(before, grid), mean(now, grid));
    boolean spreadMoved =
        Math.abs(widening) >= NOTABLE * Math.min(total, spread(before, grid)) && widening != 0;
    String spread =
        spreadMoved ? moved("spread", spread(before, grid), spread(now, grid)) : "spread unchanged";
    return level + "; " + spread + (reshaping > 2 * NOTABLE * total ? "; shape changed" : "");
  }

  private static String ofCurve(Outline before, Outline now, Metric metric) {
    int worst =
        IntStream.range(0, now.cells())
            .boxed()
            .max(Comparator.comparingDouble(cell -> Math.abs(now.value(cell) - before.value(cell))))
            .orElseThrow();
    String place =
        "curve changed most at "
            + Math.round(100 * (worst + 0.5) / now.cells())
            + "% of its length";
    return metric.isCosine()
        ? place
        : place + ", where " + moved("it", before.value(worst), now.value(worst));
  }

  private static String moved(String subject, double from, double to) {
    double change = Math.abs(to - from);
    return "%s %s by %s (%s → %s)"
        .formatted(
            subject,
            to > from ? "rose" : "fell",
            Figures.resolving(change, change),
            Figures.resolving(from, change),
            Figures.resolving(to, change));
  }

  private static double mean(Outline outline, Grid grid) {
    return outline.low() + average(grid, outline, outline::height);
  }

  private static double spread(Outline outline, Grid grid) {
    double centre = average(grid, outline, outline::height);
    return Math.sqrt(average(grid, outline, cell -> Math.pow(outline.height(cell) - centre, 2)));
  }

  private static double average(Grid grid, Outline outline, IntToDoubleFunction value) {
    return IntStream.range(0, outline.cells())
        .mapToDouble(cell -> grid.width(cell) * value.applyAsDouble(cell))
        .sum();
  }
}
