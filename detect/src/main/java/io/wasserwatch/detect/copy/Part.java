package io.wasserwatch.detect.copy;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.StoredFunction;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A window as the search for copies keeps it. Every comparison needs its cell means, so those are
 * worked out once.
 */
public final class Part {
  public static final int CELLS = 32;

  /** Readings stay exact up to this many distinct values, which a minute at 1 Hz has at most. */
  private static final int MOST_READINGS = 64;

  private static final Cells GRID = Cells.even(CELLS, 2);

  private final long step;
  private final Span span;
  private final Window.Source source;
  private final double error;

  /** Whether only the window's means on the {@link #CELLS} are known. */
  private final boolean isReduced;

  /** Each of these two follows from the other, when it is needed. */
  private @Nullable UnitFunction function;

  private double @Nullable [] means;

  private double @Nullable [] distinct;

  /** That of the cell means; NaN until it is needed. */
  private double variance = Double.NaN;

  private Part(long step, Span span, Window.Source source, double error, boolean isReduced) {
    this.step = step;
    this.span = span;
    this.source = source;
    this.error = error;
    this.isReduced = isReduced;
  }

  public static Part of(Window window) {
    return of(window.step(), window.span(), window.source(), window.function());
  }

  private static Part of(long step, Span span, Window.Source source, UnitFunction function) {
    Part part = new Part(step, span, source, function.error(), false);
    part.function = function;
    return part;
  }

  /** A window of which only the cell means are known. */
  public static Part ofMeans(
      long step, Span span, Window.Source source, double[] means, double error) {
    Part part = new Part(step, span, source, error, true);
    part.means = means.clone();
    if (!part.isCurve()) {
      // Rounding may leave two equal means out of order.
      Arrays.sort(part.means);
    }
    return part;
  }

  public long step() {
    return step;
  }

  public Span span() {
    return span;
  }

  public Window.Source source() {
    return source;
  }

  /** That of the window's sketch. */
  double error() {
    return error;
  }

  boolean isReduced() {
    return isReduced;
  }

  UnitFunction function() {
    if (function == null) {
      long[] ones = new long[CELLS];
      Arrays.fill(ones, 1);
      function = isCurve() ? Curve.of(means()) : QuantileFunction.ofCounts(means(), ones, error);
    }
    return function;
  }

  /** The function of a window that is no curve. */
  QuantileFunction steps() {
    return (QuantileFunction) function();
  }

  /** Its distinct values, in rising order. They must not be changed. */
  double[] distinct() {
    if (distinct == null) {
      distinct = Rounding.distinct(steps());
    }
    return distinct;
  }

  /** This window in a few hundred bytes. A histogram stays as it is. */
  Part compact() {
    boolean isSmall =
        function instanceof QuantileFunction steps
            && (source == Window.Source.HISTOGRAM
                || steps.size() <= (source == Window.Source.READINGS ? MOST_READINGS : CELLS));
    return isSmall ? this : reduced();
  }

  Part reduced() {
    return isReduced ? this : ofMeans(step, span, source, means(), error);
  }

  /** The means on the {@link #CELLS}. They must not be changed. */
  double[] means() {
    if (means == null) {
      means = GRID.means(requireNonNull(function));
    }
    return means;
  }

  /** That of the cell means. */
  double variance() {
    if (Double.isNaN(variance)) {
      variance = Moments.variance(means());
    }
    return variance;
  }

  /** Whether the function holds each sample as it came. */
  boolean isExact() {
    return !isReduced && function instanceof QuantileFunction && error == 0;
  }

  boolean isCurve() {
    return source == Window.Source.CURVE;
  }

  /** The distinct values after the first, each of which can tell one feed from another. */
  int variety() {
    if (isCurve()) {
      return function().hasFewValues() ? 0 : CELLS;
    }
    double[] values = isReduced ? means() : Rounding.distinct(steps());
    int changes = 0;
    for (int i = 1; i < values.length; i++) {
      changes += values[i] > values[i - 1] ? 1 : 0;
    }
    return changes;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    span.writeTo(out);
    source.writeTo(out);
    out.writeBoolean(isReduced);
    if (isReduced) {
      Bytes.writeDoubles(out, means());
      out.writeDouble(error);
    } else {
      StoredFunction.write(function(), out);
    }
  }

  static Part readFrom(DataInput in) throws IOException {
    long step = Bytes.readCount(in);
    Span span = Span.readFrom(in);
    Window.Source source = Window.Source.readFrom(in);
    return in.readBoolean()
        ? ofMeans(step, span, source, Bytes.readDoubles(in), in.readDouble())
        : of(step, span, source, StoredFunction.read(in));
  }
}
