package io.wasserwatch.detect.join;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.Powers;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.LowerBoundFilter;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A window's embedding: what tells most pairs of windows apart, in 160 bytes.
 *
 * @param metric the hash code of the metric that it was made for
 * @param error that of the window's sketch
 * @param cells the window's weighted means on a few cells, which never stretch a distance for p ≥ 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Signature(
    int metric, double mean, double spread, double error, boolean hasFewValues, double[] cells) {
  /** Stands in until a metric is known. */
  static final Signature NONE = new Signature(0, 0, 0, 0, true, new double[0]);

  private static final Map<Metric, Cells> CELLS = new ConcurrentHashMap<>();

  static Signature of(UnitFunction function, Metric metric) {
    double mean = function.mean();
    return new Signature(
        metric.hashCode(),
        mean,
        function.distanceTo(mean, metric.p()),
        function.error(),
        function.hasFewValues(),
        cellsFor(metric).embed(function));
  }

  static Cells cellsFor(Metric metric) {
    return CELLS.computeIfAbsent(metric, key -> Cells.of(key, LowerBoundFilter.DIMENSIONS));
  }

  /** A lower bound on the norm of the two windows' difference, for p ≥ 1. */
  public double distanceTo(Signature other, double p) {
    double sum = 0;
    for (int i = 0; i < cells.length; i++) {
      sum += Powers.of(Math.abs(cells[i] - other.cells[i]), p);
    }
    return Powers.root(sum, p);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeInt(metric);
    out.writeDouble(mean);
    out.writeDouble(spread);
    out.writeDouble(error);
    out.writeBoolean(hasFewValues);
    Bytes.writeDoubles(out, cells);
  }

  static Signature readFrom(DataInput in) throws IOException {
    return new Signature(
        in.readInt(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readBoolean(),
        Bytes.readDoubles(in));
  }
}
