package io.wasserwatch.job.edge;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A result on its way to Kafka.
 *
 * @param key the record's key; a dead letter has none, and gets the empty text
 * @param alertId empty unless it is an alert
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record OutputRecord(Kind kind, String key, String alertId, byte[] json) {
  /** The names are stored. */
  public enum Kind {
    FIRING,
    RESOLVED,
    DEAD_LETTER,
    SCORE
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(kind.name());
    out.writeUTF(key);
    out.writeUTF(alertId);
    out.writeInt(json.length);
    out.write(json);
  }

  public static OutputRecord readFrom(DataInput in) throws IOException {
    OutputRecord record =
        new OutputRecord(
            Kind.valueOf(in.readUTF()), in.readUTF(), in.readUTF(), new byte[in.readInt()]);
    in.readFully(record.json);
    return record;
  }
}
