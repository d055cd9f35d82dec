package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.time.StreamClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/** The bytes of a {@link WindowState}. */
public final class WindowStateSerializer {
  private WindowStateSerializer() {}

  public static void write(WindowState state, DataOutput out) throws IOException {
    state.series().writeTo(out);
    writeWindower(state.windower, out);
    state.clock.writeTo(out);

    Bytes.writeOptional(out, state.totals, WindowStateSerializer::writeTotals);
    Bytes.writeOptional(out, state.held, WindowStateSerializer::writeHeld);
    out.writeDouble(state.usualAngle);
    state.source.writeTo(out);
  }

  public static WindowState read(DataInput in) throws IOException {
    WindowState state =
        new WindowState(Series.readFrom(in), readWindower(in), StreamClock.readFrom(in));
    state.totals = Bytes.readOptional(in, WindowStateSerializer::readTotals);
    state.held = Bytes.readOptional(in, WindowStateSerializer::readHeld);
    state.usualAngle = in.readDouble();
    state.source = Window.Source.readFrom(in);
    return state;
  }

  static void writeWindower(Windower windower, DataOutput out) throws IOException {
    windower.spec.writeTo(out);
    out.writeLong(windower.closedUntil);
    if (windower instanceof TimeWindower byTime) {
      writePanes(byTime.panes, out);
    } else if (windower instanceof PendingWindower pending) {
      Bytes.writeSteps(out, pending.rate.times);
      writePanes(pending.minutes, out);
    } else if (windower instanceof OrderedWindower ordered) {
      Bytes.writeCount(out, ordered.step);
      Bytes.writeByTime(
          out,
          ordered.waiting,
          (records, to) -> Bytes.writeAll(to, records, WindowStateSerializer::writeNumbers));
    }
    if (windower instanceof CountWindower byCount) {
      Bytes.writeCount(out, byCount.panes.size());
      for (CountWindower.Slide pane : byCount.panes) {
        out.writeLong(pane.start());
        pane.samples().writeTo(out);
      }
    }
  }

  static Windower readWindower(DataInput in) throws IOException {
    Windower windower = Windower.of(WindowSpec.readFrom(in));
    windower.closedUntil = in.readLong();
    if (windower instanceof TimeWindower byTime) {
      readPanes(in, byTime.panes);
    } else if (windower instanceof PendingWindower pending) {
      pending.rate.times = Bytes.readSteps(in);
      readPanes(in, pending.minutes);
    } else if (windower instanceof OrderedWindower ordered) {
      ordered.step = Bytes.readCount(in);
      Bytes.readByTime(in, ordered.waiting, from -> Bytes.readAll(from, Bytes::readDoubles));
    }
    if (windower instanceof CountWindower byCount) {
      for (int left = Bytes.readSize(in); left > 0; left--) {
        byCount.panes.add(new CountWindower.Slide(in.readLong(), Pane.readFrom(in)));
      }
    }
    return windower;
  }

  private static void writePanes(Map<Long, Pane> byStart, DataOutput out) throws IOException {
    Bytes.writeCount(out, byStart.size());
    for (Map.Entry<Long, Pane> pane : byStart.entrySet()) {
      out.writeLong(pane.getKey());
      pane.getValue().writeTo(out);
    }
  }

  private static void readPanes(DataInput in, Map<Long, Pane> byStart) throws IOException {
    for (int left = Bytes.readSize(in); left > 0; left--) {
      byStart.put(in.readLong(), Pane.readFrom(in));
    }
  }

  private static void writeTotals(Differencer totals, DataOutput out) throws IOException {
    Bytes.writeByTime(
        out,
        totals.sources,
        (source, to) -> {
          to.writeLong(source.lastTime);
          Bytes.writeDoubles(to, source.last);
          Bytes.writeByTime(to, source.waiting, WindowStateSerializer::writeNumbers);
          Bytes.writeDoubles(to, source.beforeFall);
        });
  }

  private static Differencer readTotals(DataInput in) throws IOException {
    Differencer totals = new Differencer();
    Bytes.readByTime(in, totals.sources, WindowStateSerializer::readSource);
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

  private static void writeNumbers(double[] numbers, DataOutput out) throws IOException {
    Bytes.writeDoubles(out, numbers);
  }
}
