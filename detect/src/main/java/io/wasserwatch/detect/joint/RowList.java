package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.joint.RowAligner.AlignedRow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A list of rows. It is stored by columns, with NaN for a missing value, so that each name is
 * written once.
 */
final class RowList {
  final List<AlignedRow> all = new ArrayList<>();

  void writeTo(DataOutput out) throws IOException {
    SortedMap<String, double[]> columns = new TreeMap<>();
    all.forEach(
        row -> row.values().keySet().forEach(name -> columns.computeIfAbsent(name, this::column)));
    Bytes.writeSteps(out, all.stream().mapToLong(AlignedRow::time).toArray());
    Bytes.writeByName(out, columns, (column, to) -> Bytes.writeDoubles(to, column));
  }

  private double[] column(String sensor) {
    return all.stream().mapToDouble(row -> row.values().getOrDefault(sensor, Double.NaN)).toArray();
  }

  static RowList readFrom(DataInput in) throws IOException {
    RowList rows = new RowList();
    for (long time : Bytes.readSteps(in)) {
      rows.all.add(new AlignedRow(time, new HashMap<>()));
    }
    Bytes.readByName(in, Bytes::readDoubles).forEach(rows::fill);
    return rows;
  }

  private void fill(String sensor, double[] column) {
    for (int row = 0; row < column.length; row++) {
      if (!Double.isNaN(column[row])) {
        all.get(row).values().put(sensor, column[row]);
      }
    }
  }
}
