package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/**
 * How a stream is cut.
 *
 * @param length milliseconds for {@link Unit#TIME} and {@link Unit#AUTO}, samples for {@link
 *     Unit#COUNT}, else 1
 * @param slide the step between windows in the same unit, which divides the length
 */
public record WindowSpec(Unit unit, long length, long slide) implements Serializable {
  /** Each batch, or each reading, is a window. */
  public static final WindowSpec RECORD = new WindowSpec(Unit.RECORD, 1, 1);

  /** Each curve is a window. */
  public static final WindowSpec CURVE = new WindowSpec(Unit.CURVE, 1, 1);

  /** Readings whose window length is still to be chosen. */
  public static final WindowSpec AUTO = new WindowSpec(Unit.AUTO, 60_000, 60_000);

  /** What a window's length counts. The order is part of the stored format. */
  public enum Unit {
    TIME,
    COUNT,
    RECORD,
    CURVE,
    /** A duration that is still to be chosen from the stream's rate. No closed window has it. */
    AUTO
  }

  public WindowSpec {
    if (length < 1 || slide < 1 || length % slide != 0) {
      throw new IllegalArgumentException("the slide must divide the window");
    }
  }

  /** Windows of a duration that do not overlap. */
  public static WindowSpec ofMillis(long length) {
    return new WindowSpec(Unit.TIME, length, length);
  }

  /** Whether the length is a duration, chosen or not. */
  public boolean isDuration() {
    return unit == Unit.TIME || unit == Unit.AUTO;
  }

  /** The first watermark at which a window of this span is complete. */
  public long closesAt(Span span) {
    return unit == Unit.TIME ? span.end() : span.end() + 1;
  }

  /** The number of windows that each sample is in. */
  public int overlap() {
    return Math.toIntExact(length / slide);
  }

  /** The number of windows in a row that span this many whole window lengths. */
  public int run(int lengths) {
    return (lengths - 1) * overlap() + 1;
  }

  @SuppressWarnings("EnumOrdinal") // The order is fixed, see Unit.
  void writeTo(DataOutput out) throws IOException {
    out.writeByte(unit.ordinal());
    Bytes.writeCount(out, length);
    Bytes.writeCount(out, slide);
  }

  static WindowSpec readFrom(DataInput in) throws IOException {
    return new WindowSpec(Unit.values()[in.readByte()], Bytes.readCount(in), Bytes.readCount(in));
  }
}
