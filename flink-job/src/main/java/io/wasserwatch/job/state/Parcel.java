package io.wasserwatch.job.state;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What the steps of matching send each other. A parcel waits under its key until it is due. */
public sealed interface Parcel {
  /** A route, or a stream's {@link Series#key()}. */
  String key();

  /** The watermark by which all parcels for the same windows have been sent. */
  long due();

  record OfWindow(String key, long due, Window window) implements Parcel {}

  record OfComparison(String key, long due, Comparison comparison) implements Parcel {}

  record OfRound(String key, long due, Round round) implements Parcel {}

  static void write(Parcel parcel, DataOutput out) throws IOException {
    out.writeUTF(parcel.key());
    out.writeLong(parcel.due());
    if (parcel instanceof OfWindow of) {
      out.writeByte('w');
      of.window().writeTo(out);
    } else if (parcel instanceof OfComparison of) {
      out.writeByte('c');
      of.comparison().writeTo(out);
    } else if (parcel instanceof OfRound of) {
      out.writeByte('r');
      of.round().writeTo(out);
    }
  }

  static Parcel read(DataInput in) throws IOException {
    String key = in.readUTF();
    long due = in.readLong();
    return switch (in.readByte()) {
      case 'w' -> new OfWindow(key, due, Window.readFrom(in));
      case 'c' -> new OfComparison(key, due, Comparison.readFrom(in));
      case 'r' -> new OfRound(key, due, Round.readFrom(in));
      default -> throw new IOException("a stored parcel is of no known kind");
    };
  }
}
