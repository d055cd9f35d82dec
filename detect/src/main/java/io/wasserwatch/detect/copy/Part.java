package io.wasserwatch.detect.copy;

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

/**
 * A window as the search for copies keeps it.
 *
 * @param isReduced whether the function is only the window's means on {@link #CELLS} even cells
 */
public record Part(
    long step, Span span, Window.Source source, UnitFunction function, boolean isReduced) {
  public static final int CELLS = 32;

  /** Readings stay exact up to this many distinct values, which a minute at 1 Hz has at most. */
  private static final int MOST_READINGS = 64;

  private static final Cells GRID = Cells.even(CELLS, 2);

  public static Part of(Window window) {
    return new Part(window.step(), window.span(), window.source(), window.function(), false);
  }

  /** A window of which only the cell means are known. */
  public static Part ofMeans(
      long step, Span span, Window.Source source, double[] means, double error) {
    if (source == Window.Source.CURVE) {
      return new Part(step, span, source, Curve.of(means), true);
    }
    long[] ones = new long[means.length];
    Arrays.fill(ones, 1);
    double[] rising = means.clone();
    // Rounding may leave two equal means out of order.
    Arrays.sort(rising);
    return new Part(step, span, source, QuantileFunction.ofCounts(rising, ones, error), true);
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
    return isReduced ? this : ofMeans(step, span, source, means(), function.error());
  }

  /** The means on the {@link #CELLS}. */
  double[] means() {
    if (!isReduced) {
      return GRID.means(function);
    }
    double[] means = new double[CELLS];
    Arrays.setAll(
        means, function instanceof Curve curve ? curve::y : ((QuantileFunction) function)::value);
    return means;
  }

  /** Whether the function holds each sample as it came. */
  boolean isExact() {
    return function instanceof QuantileFunction && !isReduced && function.error() == 0;
  }

  boolean isCurve() {
    return source == Window.Source.CURVE;
  }

  /** The distinct values after the first, each of which can tell one feed from another. */
  int variety() {
    if (function instanceof QuantileFunction steps) {
      int changes = 0;
      for (int i = 1; i < steps.size(); i++) {
        changes += steps.value(i) > steps.value(i - 1) ? 1 : 0;
      }
      return changes;
    }
    return function.hasFewValues() ? 0 : CELLS;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    span.writeTo(out);
    source.writeTo(out);
    out.writeBoolean(isReduced);
    if (isReduced) {
      Bytes.writeDoubles(out, means());
      out.writeDouble(function.error());
    } else {
      StoredFunction.write(function, out);
    }
  }

  static Part readFrom(DataInput in) throws IOException {
    long step = Bytes.readCount(in);
    Span span = Span.readFrom(in);
    Window.Source source = Window.Source.readFrom(in);
    return in.readBoolean()
        ? ofMeans(step, span, source, Bytes.readDoubles(in), in.readDouble())
        : new Part(step, span, source, StoredFunction.read(in), false);
  }
}
