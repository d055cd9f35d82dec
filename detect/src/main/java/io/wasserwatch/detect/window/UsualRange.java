package io.wasserwatch.detect.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;

/** Where a stream's next readings are expected. A window with one outside does not wait to end. */
public record UsualRange(double from, double to) {
  public static final UsualRange ANY =
      new UsualRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static final int PARTS = 5;

  /** A window shorter than this ends soon enough. */
  private static final long SHORTEST_WINDOW = Duration.ofMinutes(PARTS).toMillis();

  public boolean holds(double reading) {
    return from <= reading && reading <= to;
  }

  /** Whether such windows are judged in parts. */
  public static boolean appliesTo(WindowSpec spec) {
    return spec.unit() == WindowSpec.Unit.TIME
        && spec.overlap() == 1
        && spec.length() >= SHORTEST_WINDOW;
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeDouble(from);
    out.writeDouble(to);
  }

  public static UsualRange readFrom(DataInput in) throws IOException {
    return new UsualRange(in.readDouble(), in.readDouble());
  }

  /**
   * The end of the first fifth of a window, after a time, by which a reading has been outside; or
   * the largest long.
   */
  public long nextLook(WindowSpec spec, long start, Readings readings, long after) {
    if (appliesTo(spec)) {
      for (int i = 0; i < readings.size(); i++) {
        if (!holds(readings.values()[i])) {
          long fifth = spec.length() / PARTS;
          long part = (Math.max(after, readings.times()[i]) - start) / fifth + 1;
          return part < PARTS ? start + part * fifth : Long.MAX_VALUE;
        }
      }
    }
    return Long.MAX_VALUE;
  }
}
