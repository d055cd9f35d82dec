package io.wasserwatch.job.state;

import io.wasserwatch.job.format.DeadLetter;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What a source emits. */
public sealed interface Arrival permits Bundle, Arrival.Rejected {
  /** A record that could not be read. */
  record Rejected(DeadLetter letter) implements Arrival {}

  static void write(Arrival arrival, DataOutput out) throws IOException {
    out.writeBoolean(arrival instanceof Bundle);
    if (arrival instanceof Bundle bundle) {
      bundle.writeTo(out);
    } else if (arrival instanceof Rejected rejected) {
      Stored.DEAD_LETTER.writer().write(rejected.letter(), out);
    }
  }

  static Arrival read(DataInput in) throws IOException {
    return in.readBoolean()
        ? Bundle.readFrom(in)
        : new Rejected(Stored.DEAD_LETTER.reader().read(in, Stored.VERSION));
  }
}
