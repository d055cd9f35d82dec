package io.wasserwatch.job.state;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * Where a live bundle's records come from.
 *
 * @param fleetTimes the fleet's time at each of the last two records, or at the only one
 * @param originals the bytes of the records that are out of step, by their place in the bundle.
 *     Carrying all would triple the shuffle, for the sake of a rare dead letter.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Trail(
    String topic,
    int partition,
    long[] offsets,
    long[] fleetTimes,
    Map<Integer, byte[]> originals) {

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(topic);
    Bytes.writeCount(out, partition);
    Bytes.writeSteps(out, offsets);
    Bytes.writeSteps(out, fleetTimes);
    Bytes.writeCount(out, originals.size());
    for (Map.Entry<Integer, byte[]> original : originals.entrySet()) {
      Bytes.writeCount(out, original.getKey());
      Bytes.writeBytes(out, original.getValue());
    }
  }

  static Trail readFrom(DataInput in) throws IOException {
    Trail trail =
        new Trail(
            in.readUTF(),
            Bytes.readSize(in),
            Bytes.readSteps(in),
            Bytes.readSteps(in),
            new HashMap<>());
    for (int left = Bytes.readSize(in); left > 0; left--) {
      trail.originals.put(Bytes.readSize(in), Bytes.readBytes(in));
    }
    return trail;
  }
}
