package io.wasserwatch.format.table;

import io.wasserwatch.format.text.DecimalMark;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the columns beside the time are for.
 *
 * @param keys the columns whose cells name the stream
 * @param values the columns of numbers
 * @param bare the value column whose name is no part of the stream's, as in a long table
 * @param textKeys hashes of the keys whose cell in the bare column is always text
 * @param known all columns of the sampled rows
 * @param influx whether the table is InfluxDB's, where each unknown column is a tag
 */
public record ColumnRoles(
    List<String> keys,
    @Nullable String group,
    Map<String, NumberStyle> values,
    List<QualityColumn> qualities,
    @Nullable String bare,
    Set<Long> textKeys,
    Set<String> known,
    boolean influx)
    implements Serializable {

  static final Set<String> INFLUX_OWN =
      Set.of("column 1", "result", "table", "_start", "_stop", "_time", "_value");

  /** The key columns under a header. */
  public List<String> keysUnder(List<String> names) {
    return influx && names.contains("_value")
        ? names.stream()
            .filter(
                name -> keys.contains(name) || !(known.contains(name) || INFLUX_OWN.contains(name)))
            .toList()
        : keys;
  }

  /** How a column's numbers are read; null if it is no value column. */
  public @Nullable NumberStyle styleOf(String name) {
    return known.contains(name)
        ? values.get(name)
        : new NumberStyle(DecimalMark.POINT, "", "", false);
  }

  /** Whether the row belongs to a stream of text, such as a switch's on and off. */
  public boolean isText(Row row, int[] keyColumns) {
    if (textKeys.isEmpty()) {
      return false;
    }
    long hash = 0;
    for (int key : keyColumns) {
      hash = ColumnProfile.mix(hash, row.cell(key).hashCode());
    }
    return textKeys.contains(hash);
  }

  /**
   * A column that says whether values are good.
   *
   * @param subject the column that it is about; empty if it is about all
   */
  record QualityColumn(String name, String subject, boolean opcCodes) implements Serializable {}
}
