package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Quote;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a table of curves from one whose columns are streams. */
record CurveInference(TableRegion region, TimeColumns timing, List<String> values, List<Row> body) {
  private static final int FEWEST_POINTS = 20;

  boolean isWide() {
    return values.size() >= FEWEST_POINTS;
  }

  /** Whether the columns are numbered in order, and each row runs smoothly along them. */
  boolean arePlain() {
    boolean bareNumbers = !Double.isNaN(DecimalMark.either(values.get(0)));
    return areNumbered()
        && (bareNumbers || timing.columns().isEmpty())
        && body.stream().limit(20).filter(this::isSmooth).count() > 0.8 * Math.min(20, body.size());
  }

  /** What to say of a table that may hold curves. */
  Optional<String> doubt() {
    if (isWide()
        && (timing.columns().isEmpty() || !Double.isNaN(DecimalMark.either(values.get(0))))) {
      return Optional.of("Each column is a stream; if each row is one curve, give --table curves.");
    } else if (values.size() == 2 && timing.columns().isEmpty() && firstRises()) {
      return Optional.of(
          Quote.of(values.get(0))
              + " only rises. If each file is one spectrum, give --table snapshots --value-field "
              + (region.names().indexOf(values.get(1)) + 1)
              + ", or write each as a row and give --table curves.");
    }
    return Optional.empty();
  }

  private boolean areNumbered() {
    Stream<String> numbers =
        values.stream().map(name -> name.replaceAll("^[\\p{L}_ ]+|[\\p{L} ]+$", ""));
    return isWide() && rises(numbers.mapToDouble(DecimalMark::either).toArray());
  }

  private boolean firstRises() {
    int column = region.names().indexOf(values.get(0));
    return body.size() >= FEWEST_POINTS
        && rises(body.stream().mapToDouble(row -> DecimalMark.either(row.cell(column))).toArray());
  }

  private static boolean rises(double[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
  }

  /** Among unrelated columns, a step is 1.4 times a value's distance from the mean. */
  private boolean isSmooth(Row row) {
    Set<String> chosen = Set.copyOf(values);
    double[] y =
        IntStream.range(0, region.names().size())
            .filter(i -> chosen.contains(region.names().get(i)))
            .mapToDouble(i -> DecimalMark.either(row.cell(i)))
            .filter(Double::isFinite)
            .toArray();
    double mean = DoubleStream.of(y).average().orElse(0);
    return IntStream.range(1, y.length).mapToDouble(i -> Math.abs(y[i] - y[i - 1])).sum()
        < 0.5 * DoubleStream.of(y).map(value -> Math.abs(value - mean)).sum();
  }
}
