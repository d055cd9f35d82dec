package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.drift.DriftSerializer;
import io.wasserwatch.detect.joint.RowAligner.AlignedRow;
import io.wasserwatch.detect.joint.RowAligner.HeldValue;
import io.wasserwatch.detect.joint.RowAligner.Reading;
import io.wasserwatch.detect.joint.RowHistory.PastWindow;
import io.wasserwatch.detect.joint.RowWindower.RowPane;
import io.wasserwatch.detect.joint.Standardization.Scale;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The bytes of a device's readings, windows and state. */
public final class JointSerializer {
  private JointSerializer() {}

  public static void writeReadings(SensorReadings readings, DataOutput out) throws IOException {
    out.writeUTF(readings.device());
    readings.sensor().writeTo(out);
    Bytes.writeSteps(out, readings.times());
    Bytes.writeDoubles(out, readings.values());
    Bytes.writeCount(out, readings.skew());
  }

  public static SensorReadings readReadings(DataInput in) throws IOException {
    return new SensorReadings(
        in.readUTF(),
        Series.readFrom(in),
        Bytes.readSteps(in),
        Bytes.readDoubles(in),
        Bytes.readCount(in));
  }

  public static void writeWindows(DeviceWindows windows, DataOutput out) throws IOException {
    windows.series().writeTo(out);
    windows.lead.writeTo(out);
    out.writeLong(windows.skew);
    out.writeLong(windows.heardAt);
    RowAligner aligner = windows.aligner;
    out.writeLong(aligner.closedUntil);
    Bytes.writeByName(
        out,
        aligner.sensors,
        (held, to) -> {
          to.writeLong(held.time());
          to.writeDouble(held.value());
          to.writeDouble(held.gap());
          to.writeDouble(held.deviation());
        });
    Bytes.writeAll(
        out,
        aligner.waiting,
        (reading, to) -> {
          to.writeLong(reading.time());
          to.writeUTF(reading.sensor());
          to.writeDouble(reading.value());
        });
    RowWindower windower = windows.windower;
    writeRows(windower.unplaced, out);
    Bytes.writeAll(out, windower.panes, JointSerializer::writePane);
    out.writeBoolean(windower.isLastPaneOpen);
    Bytes.writeCount(out, windower.step);
  }

  public static DeviceWindows readWindows(DataInput in) throws IOException {
    Series device = Series.readFrom(in);
    DeviceWindows windows = new DeviceWindows(device.stream(), Series.readFrom(in), device.spec());
    windows.skew = in.readLong();
    windows.heardAt = in.readLong();
    RowAligner aligner = windows.aligner;
    aligner.closedUntil = in.readLong();
    aligner.sensors.putAll(
        Bytes.readByName(
            in,
            from ->
                new HeldValue(
                    from.readLong(), from.readDouble(), from.readDouble(), from.readDouble())));
    aligner.waiting.addAll(
        Bytes.readAll(in, from -> new Reading(from.readLong(), from.readUTF(), from.readDouble())));
    RowWindower windower = windows.windower;
    windower.unplaced.addAll(readRows(in));
    windower.panes.addAll(Bytes.readAll(in, JointSerializer::readPane));
    windower.isLastPaneOpen = in.readBoolean();
    windower.step = Bytes.readCount(in);
    return windows;
  }

  private static void writePane(RowPane pane, DataOutput out) throws IOException {
    writeRows(pane.rows, out);
    out.writeLong(pane.start);
    out.writeLong(pane.end);
    Bytes.writeCount(out, pane.count);
    Bytes.writeCount(out, pane.stride);
  }

  private static RowPane readPane(DataInput in) throws IOException {
    RowPane pane = new RowPane();
    pane.rows.addAll(readRows(in));
    pane.start = in.readLong();
    pane.end = in.readLong();
    pane.count = Bytes.readCount(in);
    pane.stride = Bytes.readCount(in);
    return pane;
  }

  /** By columns, with NaN for a missing value, so that each name is written once. */
  private static void writeRows(List<AlignedRow> rows, DataOutput out) throws IOException {
    SortedMap<String, double[]> columns = new TreeMap<>();
    for (AlignedRow row : rows) {
      for (String sensor : row.values().keySet()) {
        columns.computeIfAbsent(
            sensor,
            name ->
                rows.stream()
                    .mapToDouble(each -> each.values().getOrDefault(name, Double.NaN))
                    .toArray());
      }
    }
    Bytes.writeSteps(out, rows.stream().mapToLong(AlignedRow::time).toArray());
    Bytes.writeByName(out, columns, (column, to) -> Bytes.writeDoubles(to, column));
  }

  private static List<AlignedRow> readRows(DataInput in) throws IOException {
    List<AlignedRow> rows =
        Arrays.stream(Bytes.readSteps(in))
            .mapToObj(time -> new AlignedRow(time, new HashMap<>()))
            .toList();
    Bytes.readByName(in, Bytes::readDoubles)
        .forEach(
            (sensor, column) ->
                IntStream.range(0, column.length)
                    .filter(row -> !Double.isNaN(column[row]))
                    .forEach(row -> rows.get(row).values().put(sensor, column[row])));
    return rows;
  }

  public static void write(JointState state, DataOutput out) throws IOException {
    Bytes.writeAll(out, state.history.windows, JointSerializer::writePast);
    DriftSerializer.write(state.drift, out);
    Bytes.writeOptional(out, state.slicing, JointSerializer::writeSlicing);
    for (long field : new long[] {state.windows, state.fittedAt, state.firstStart, state.lastEnd}) {
      out.writeLong(field);
    }
  }

  public static JointState read(DataInput in) throws IOException {
    JointState state = new JointState();
    state.history.windows.addAll(Bytes.readAll(in, JointSerializer::readPast));
    state.drift = DriftSerializer.read(in);
    state.slicing = Bytes.readOptional(in, JointSerializer::readSlicing);
    state.windows = in.readLong();
    state.fittedAt = in.readLong();
    state.firstStart = in.readLong();
    state.lastEnd = in.readLong();
    return state;
  }

  private static void writePast(PastWindow past, DataOutput out) throws IOException {
    Bytes.writeCount(out, past.window().step());
    past.window().span().writeTo(out);
    Bytes.writeByName(out, past.window().columns(), (column, to) -> Bytes.writeDoubles(to, column));
    out.writeBoolean(past.isNormal());
  }

  private static PastWindow readPast(DataInput in) throws IOException {
    return new PastWindow(
        new RowWindow(
            Bytes.readCount(in), Span.readFrom(in), Bytes.readByName(in, Bytes::readDoubles)),
        in.readBoolean());
  }

  private static void writeSlicing(Slicing slicing, DataOutput out) throws IOException {
    Bytes.writeAll(out, slicing.sensors(), (name, to) -> to.writeUTF(name));
    Bytes.writeAll(
        out,
        slicing.standardization().scales(),
        (scale, to) -> {
          to.writeDouble(scale.mean());
          to.writeDouble(scale.deviation());
          to.writeDouble(scale.low());
          to.writeDouble(scale.high());
        });
    Bytes.writeAll(
        out,
        Arrays.asList(slicing.slices().directions()),
        (line, to) -> Bytes.writeDoubles(to, line));
  }

  private static Slicing readSlicing(DataInput in) throws IOException {
    Standardization standardization =
        new Standardization(
            Bytes.readAll(in, from -> from.readUTF()),
            Bytes.readAll(
                in,
                from ->
                    new Scale(
                        from.readDouble(),
                        from.readDouble(),
                        from.readDouble(),
                        from.readDouble())));
    return Slicing.of(
        standardization, Bytes.readAll(in, Bytes::readDoubles).toArray(double[][]::new));
  }
}
