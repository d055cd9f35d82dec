package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A window as its means on 32 cells of one width.
 *
 * @param shape each mean less the level, over the scale, so that a float holds it well
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by its content.
public record Fingerprint(long step, Span span, double level, double scale, float[] shape) {
  public static final int CELLS = 32;
  private static final Cells GRID = Cells.even(CELLS, 2);

  public static Fingerprint of(Window window, UnitFunction function) {
    double[] means = GRID.means(function);
    double level = means[CELLS / 2];
    double scale = Arrays.stream(means).map(mean -> Math.abs(mean - level)).max().orElseThrow();
    float[] shape = new float[CELLS];
    for (int i = 0; scale > 0 && i < CELLS; i++) {
      shape[i] = (float) ((means[i] - level) / scale);
    }
    return new Fingerprint(window.step(), window.span(), level, scale, shape);
  }

  /** The L^p distance of the two. */
  public double distance(Fingerprint other, double p) {
    double sum = 0;
    for (int i = 0; i < CELLS; i++) {
      sum +=
          Powers.of(
              Math.abs(level - other.level + (scale * shape[i] - other.scale * other.shape[i])), p);
    }
    return Powers.root(sum / CELLS, p);
  }

  /** The distance of the two as a norm, also under a metric that ignores their size. */
  public double distance(Fingerprint other, Metric metric) {
    return metric.isCosine() ? unit().distance(other.unit(), 2) : distance(other, metric.p());
  }

  private Fingerprint unit() {
    double size =
        Math.max(Double.MIN_NORMAL, distance(new Fingerprint(step, span, 0, 0, shape), 2));
    return new Fingerprint(step, span, level / size, scale / size, shape);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint that
        && step == that.step
        && span.equals(that.span)
        && Double.compare(level, that.level) == 0
        && Double.compare(scale, that.scale) == 0
        && Arrays.equals(shape, that.shape);
  }

  @Override
  public int hashCode() {
    return Objects.hash(step, span, level, scale, Arrays.hashCode(shape));
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    span.writeTo(out);
    out.writeDouble(level);
    out.writeDouble(scale);
    for (float height : shape) {
      out.writeFloat(height);
    }
  }

  public static Fingerprint readFrom(DataInput in) throws IOException {
    Fingerprint read =
        new Fingerprint(
            Bytes.readCount(in),
            Span.readFrom(in),
            in.readDouble(),
            in.readDouble(),
            new float[CELLS]);
    for (int i = 0; i < CELLS; i++) {
      read.shape[i] = in.readFloat();
    }
    return read;
  }
}
