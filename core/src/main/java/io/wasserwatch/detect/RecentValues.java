package io.wasserwatch.detect;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The last numbers of a sequence, oldest first. */
public final class RecentValues {
  private double[] values = new double[0];

  /** Adds a number, and drops the oldest if there were {@code kept} already. */
  public void add(double value, int kept) {
    values = Arrays.copyOfRange(values, values.length < kept ? 0 : 1, values.length + 1);
    values[values.length - 1] = value;
  }

  /** The numbers themselves, which must not be changed. */
  public double[] values() {
    return values;
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeDoubles(out, values);
  }

  public static RecentValues readFrom(DataInput in) throws IOException {
    RecentValues recent = new RecentValues();
    recent.values = Bytes.readDoubles(in);
    return recent;
  }
}
