package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of a {@link Signal}. */
public final class SignalSerializer {
  private SignalSerializer() {}

  public static void write(Signal signal, DataOutput out) throws IOException {
    Bytes.writeOptional(out, signal.totals, SignalSerializer::writeTotals);
    Bytes.writeOptional(out, signal.held, SignalSerializer::writeHeld);
    out.writeDouble(signal.usualAngle);
    Bytes.writeOptional(out, signal.recognizer, SignalRecognizer::writeTo);
    Bytes.writeOptional(out, signal.timeline, TypeTimeline::writeTo);
  }

  public static Signal read(DataInput in) throws IOException {
    Signal signal = new Signal();
    signal.totals = Bytes.readOptional(in, SignalSerializer::readTotals);
    signal.held = Bytes.readOptional(in, SignalSerializer::readHeld);
    signal.usualAngle = in.readDouble();
    signal.recognizer = Bytes.readOptional(in, SignalRecognizer::readFrom);
    signal.timeline = Bytes.readOptional(in, TypeTimeline::readFrom);
    return signal;
  }

  private static void writeTotals(Differencer totals, DataOutput out) throws IOException {
    Bytes.writeByTime(
        out,
        totals.sources,
        (source, to) -> {
          to.writeLong(source.lastTime);
          Bytes.writeDoubles(to, source.last);
          Bytes.writeByTime(to, source.waiting, (total, into) -> Bytes.writeDoubles(into, total));
          Bytes.writeDoubles(to, source.beforeFall);
        });
  }

  private static Differencer readTotals(DataInput in) throws IOException {
    Differencer totals = new Differencer();
    Bytes.readByTime(in, totals.sources, SignalSerializer::readSource);
    totals
        .sources
        .values()
        .forEach(source -> totals.lastTime = Math.max(totals.lastTime, source.lastTime));
    return totals;
  }

  private static Differencer.Source readSource(DataInput in) throws IOException {
    Differencer.Source source = new Differencer.Source();
    source.lastTime = in.readLong();
    source.last = Bytes.readDoubles(in);
    Bytes.readByTime(in, source.waiting, Bytes::readDoubles);
    source.beforeFall = Bytes.readDoubles(in);
    return source;
  }

  private static void writeHeld(HeldValues held, DataOutput out) throws IOException {
    Bytes.writeByTime(out, held.waiting, (value, to) -> to.writeDouble(value));
    out.writeDouble(held.value);
    out.writeLong(held.since);
    out.writeLong(held.filledUntil);
  }

  private static HeldValues readHeld(DataInput in) throws IOException {
    HeldValues held = new HeldValues();
    Bytes.readByTime(in, held.waiting, DataInput::readDouble);
    held.value = in.readDouble();
    held.since = in.readLong();
    held.filledUntil = in.readLong();
    return held;
  }
}
