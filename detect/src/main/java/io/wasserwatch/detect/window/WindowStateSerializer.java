package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.signal.Signal;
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

    Layout.write(state.signal(), out);
    Bytes.writeOptional(out, state.rate, RateTracker::writeTo);
    Bytes.writeSteps(out, state.unreported);
    state.source.writeTo(out);
    state.looks.writeTo(out);
  }

  public static WindowState read(DataInput in) throws IOException {
    WindowState state =
        new WindowState(
            Series.readFrom(in),
            readWindower(in),
            StreamClock.readFrom(in),
            Layout.read(Signal.class, in));
    state.rate = Bytes.readOptional(in, RateTracker::readFrom);
    state.unreported = Bytes.readSteps(in);
    state.source = Window.Source.readFrom(in);
    state.looks.readFrom(in);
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

  private static void writeNumbers(double[] numbers, DataOutput out) throws IOException {
    Bytes.writeDoubles(out, numbers);
  }
}
