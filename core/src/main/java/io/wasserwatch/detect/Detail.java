package io.wasserwatch.detect;

import io.wasserwatch.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What an alert of any type but drift says beyond its distance. */
public sealed interface Detail {
  /**
   * Of a near-duplicate.
   *
   * @param matchWindow when the other stream had the data
   * @param chanceDistance the usual distance of two independent samples of these sizes from this
   *     distribution; 0 for curves
   * @param couldBeChance whether the two match, but no more closely than such samples may
   */
  record Likeness(Span matchWindow, double chanceDistance, boolean couldBeChance)
      implements Detail {}

  /**
   * Of a replay.
   *
   * @param original the stream's own earlier window that was measured against
   */
  record Repeat(Span original) implements Detail {}

  /**
   * Of an outlier.
   *
   * @param neighbour the stream that was measured against
   * @param usualDistance the median distance to a neighbour while the stream had some
   */
  record Isolation(String neighbour, double usualDistance) implements Detail {}

  /**
   * Of a silence.
   *
   * @param usualGap the mean time between the stream's records, in milliseconds
   */
  record Silence(long lastSeen, double usualGap) implements Detail {}

  static void write(Detail detail, DataOutput out) throws IOException {
    if (detail instanceof Likeness likeness) {
      out.writeByte('l');
      likeness.matchWindow().writeTo(out);
      out.writeDouble(likeness.chanceDistance());
      out.writeBoolean(likeness.couldBeChance());
    } else if (detail instanceof Repeat repeat) {
      out.writeByte('r');
      repeat.original().writeTo(out);
    } else if (detail instanceof Isolation isolation) {
      out.writeByte('i');
      out.writeUTF(isolation.neighbour());
      out.writeDouble(isolation.usualDistance());
    } else if (detail instanceof Silence silence) {
      out.writeByte('s');
      out.writeLong(silence.lastSeen());
      out.writeDouble(silence.usualGap());
    }
  }

  static Detail read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 'l' -> new Likeness(Span.readFrom(in), in.readDouble(), in.readBoolean());
      case 'r' -> new Repeat(Span.readFrom(in));
      case 'i' -> new Isolation(in.readUTF(), in.readDouble());
      case 's' -> new Silence(in.readLong(), in.readDouble());
      default -> throw new IOException("a stored alert has details of no known kind");
    };
  }
}
