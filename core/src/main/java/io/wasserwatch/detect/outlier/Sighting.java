package io.wasserwatch.detect.outlier;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;

/**
 * The exact distance from a stream's window to a window of another stream, as an L^p norm.
 *
 * @param step which of the stream's windows was measured
 * @param spread the smaller spread of the two
 * @param samples the smaller number of samples of the two
 */
public record Sighting(long step, String neighbour, double norm, double spread, long samples) {
  static final Comparator<Sighting> NEAREST =
      Comparator.comparingDouble(Sighting::norm)
          .thenComparing(Sighting::neighbour)
          .thenComparingDouble(Sighting::spread)
          .thenComparingLong(Sighting::samples);

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    out.writeUTF(neighbour);
    out.writeDouble(norm);
    out.writeDouble(spread);
    Bytes.writeCount(out, samples);
  }

  public static Sighting readFrom(DataInput in) throws IOException {
    return new Sighting(
        Bytes.readCount(in), in.readUTF(), in.readDouble(), in.readDouble(), Bytes.readCount(in));
  }
}
