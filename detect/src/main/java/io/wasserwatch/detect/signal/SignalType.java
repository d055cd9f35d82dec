package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * What a stream of readings has been recognised as.
 *
 * @param failedReads the values that it gives when a read fails
 */
public record SignalType(Kind kind, List<Double> failedReads) {
  /** Every stream begins as this. */
  public static final SignalType GAUGE = new SignalType(Kind.GAUGE, List.of());

  /** The order is part of the stored format. */
  public enum Kind {
    GAUGE,
    /** It has only risen, but not for long enough to tell a total from a morning's temperature. */
    RISING,
    TOTAL,
    ANGLE,
    ON_CHANGE;

    public boolean isWatchedAsRate() {
      return this == RISING || this == TOTAL;
    }
  }

  boolean isFailedRead(double value) {
    return !failedReads.isEmpty() && failedReads.contains(value);
  }

  /** Such as {@code total} or {@code gauge, missing -200}. */
  public String label() {
    String word = kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    return failedReads.stream()
        .map(value -> ", missing " + textOf(value))
        .collect(Collectors.joining("", word, ""));
  }

  /** A value as a user would write it. */
  public static String textOf(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  @SuppressWarnings("EnumOrdinal") // The order is fixed.
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(kind.ordinal());
    Bytes.writeAll(out, failedReads, (value, to) -> to.writeDouble(value));
  }

  public static SignalType readFrom(DataInput in) throws IOException {
    return new SignalType(
        Kind.values()[in.readByte()], List.copyOf(Bytes.readAll(in, DataInput::readDouble)));
  }
}
