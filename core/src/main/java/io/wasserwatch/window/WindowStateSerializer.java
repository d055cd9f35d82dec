package io.wasserwatch.window;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.sketch.QuantileSketch;
import io.wasserwatch.time.StreamClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;

/** The bytes of a {@link WindowState}. */
public final class WindowStateSerializer {
  private WindowStateSerializer() {}

  public static void write(WindowState state, DataOutput out) throws IOException {
    state.series().writeTo(out);
    writeWindower(state.windower, out);
    state.clock.writeTo(out);
    out.writeLong(state.heardAt);
    Bytes.writeOptional(out, state.totals, WindowStateSerializer::writeTotals);
  }

  public static WindowState read(DataInput in, int version) throws IOException {
    WindowState state =
        new WindowState(Series.readFrom(in), readWindower(in, version), StreamClock.readFrom(in));
    state.heardAt = in.readLong();
    state.totals = Bytes.readOptional(in, WindowStateSerializer::readTotals);
    return state;
  }

  static void writeWindower(Windower windower, DataOutput out) throws IOException {
    windower.spec.writeTo(out);
    out.writeLong(windower.closedUntil);
    if (windower instanceof TimeWindower byTime) {
      writeSketches(byTime.panes, out);
      Bytes.writeCount(out, byTime.hours.byHour.size());
      for (Map.Entry<Long, HourlyMeans.Total> hour : byTime.hours.byHour.entrySet()) {
        out.writeLong(hour.getKey());
        out.writeUTF(hour.getValue().sum().toString());
        Bytes.writeCount(out, hour.getValue().count());
      }
    } else if (windower instanceof PendingWindower pending) {
      Bytes.writeSteps(out, pending.rate.times);
      writeSketches(pending.minutes, out);
    } else if (windower instanceof OrderedWindower ordered) {
      Bytes.writeCount(out, ordered.step);
      Bytes.writeByTime(
          out,
          ordered.waiting,
          (records, to) -> Bytes.writeAll(to, records, WindowStateSerializer::writeNumbers));
    }
    if (windower instanceof CountWindower byCount) {
      Bytes.writeCount(out, byCount.panes.size());
      for (CountWindower.Pane pane : byCount.panes) {
        out.writeLong(pane.start());
        pane.sketch().writeTo(out);
      }
    }
  }

  static Windower readWindower(DataInput in, int version) throws IOException {
    Windower windower = Windower.of(WindowSpec.readFrom(in));
    windower.closedUntil = in.readLong();
    if (windower instanceof TimeWindower byTime) {
      readSketches(in, byTime.panes);
      for (int left = version < 2 ? 0 : Bytes.readSize(in); left > 0; left--) {
        byTime.hours.byHour.put(
            in.readLong(),
            new HourlyMeans.Total(new BigDecimal(in.readUTF()), Bytes.readCount(in)));
      }
    } else if (windower instanceof PendingWindower pending) {
      pending.rate.times = Bytes.readSteps(in);
      readSketches(in, pending.minutes);
    } else if (windower instanceof OrderedWindower ordered) {
      ordered.step = Bytes.readCount(in);
      Bytes.readByTime(in, ordered.waiting, from -> Bytes.readAll(from, Bytes::readDoubles));
    }
    if (windower instanceof CountWindower byCount) {
      for (int left = Bytes.readSize(in); left > 0; left--) {
        byCount.panes.add(new CountWindower.Pane(in.readLong(), QuantileSketch.readFrom(in)));
      }
    }
    return windower;
  }

  private static void writeSketches(Map<Long, QuantileSketch> byStart, DataOutput out)
      throws IOException {
    Bytes.writeCount(out, byStart.size());
    for (Map.Entry<Long, QuantileSketch> pane : byStart.entrySet()) {
      out.writeLong(pane.getKey());
      pane.getValue().writeTo(out);
    }
  }

  private static void readSketches(DataInput in, Map<Long, QuantileSketch> byStart)
      throws IOException {
    for (int left = Bytes.readSize(in); left > 0; left--) {
      byStart.put(in.readLong(), QuantileSketch.readFrom(in));
    }
  }

  private static void writeTotals(Differencer totals, DataOutput out) throws IOException {
    out.writeLong(totals.lastTime);
    Bytes.writeDoubles(out, totals.last);
    Bytes.writeByTime(out, totals.waiting, WindowStateSerializer::writeNumbers);
  }

  private static Differencer readTotals(DataInput in) throws IOException {
    Differencer totals = new Differencer();
    totals.lastTime = in.readLong();
    totals.last = Bytes.readDoubles(in);
    Bytes.readByTime(in, totals.waiting, Bytes::readDoubles);
    return totals;
  }

  private static void writeNumbers(double[] numbers, DataOutput out) throws IOException {
    Bytes.writeDoubles(out, numbers);
  }
}
