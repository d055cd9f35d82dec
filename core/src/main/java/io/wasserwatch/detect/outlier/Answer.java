package io.wasserwatch.detect.outlier;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What one shard found for an inquiry.
 *
 * @param nearest a neighbour that is close enough, or else the nearest that was measured
 * @param thorough whether no window that could be close enough was left out
 * @param hasCompanion whether one of the stream's former neighbours has a window to compare
 */
public record Answer(
    long step, @Nullable Sighting nearest, boolean thorough, boolean hasCompanion) {
  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    Bytes.writeOptional(out, nearest, Sighting::writeTo);
    out.writeBoolean(thorough);
    out.writeBoolean(hasCompanion);
  }

  public static Answer readFrom(DataInput in) throws IOException {
    return new Answer(
        Bytes.readCount(in),
        Bytes.readOptional(in, Sighting::readFrom),
        in.readBoolean(),
        in.readBoolean());
  }
}
