package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.IntToDoubleFunction;

/** The stored form of a function, which loses nothing. */
public final class StoredFunction {
  private StoredFunction() {}

  public static void write(UnitFunction function, DataOutput out) throws IOException {
    out.writeBoolean(function instanceof Curve);
    if (function instanceof Curve curve) {
      Bytes.writeDoubles(out, table(curve.size(), curve::x));
      Bytes.writeDoubles(out, table(curve.size(), curve::y));
    } else if (function instanceof QuantileFunction quantiles) {
      out.writeDouble(quantiles.error());
      Bytes.writeDoubles(out, table(quantiles.size(), quantiles::value));
      boolean allSingle = quantiles.count() == quantiles.size();
      out.writeBoolean(allSingle);
      for (int step = 0; !allSingle && step < quantiles.size(); step++) {
        Bytes.writeCount(out, quantiles.count(step));
      }
    }
  }

  public static UnitFunction read(DataInput in) throws IOException {
    if (in.readBoolean()) {
      return Curve.of(Bytes.readDoubles(in), Bytes.readDoubles(in));
    }
    double error = in.readDouble();
    double[] values = Bytes.readDoubles(in);
    boolean allSingle = in.readBoolean();
    long[] counts = new long[values.length];
    for (int step = 0; step < counts.length; step++) {
      counts[step] = allSingle ? 1 : Bytes.readCount(in);
    }
    return QuantileFunction.ofCounts(values, counts, error);
  }

  private static double[] table(int size, IntToDoubleFunction entry) {
    double[] table = new double[size];
    for (int i = 0; i < size; i++) {
      table[i] = entry.applyAsDouble(i);
    }
    return table;
  }
}
