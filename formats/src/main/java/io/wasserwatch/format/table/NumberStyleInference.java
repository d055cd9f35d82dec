package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out the decimal mark and the unit of each column of values. */
final class NumberStyleInference {
  private NumberStyleInference() {}

  /** The measures by the columns' names. A column that shows no mark takes that of the others. */
  static Map<String, NumberStyle> of(
      List<ColumnProfile> values,
      TableRegion region,
      Row first,
      InputSettings settings,
      Notes notes) {
    long evidence = values.stream().mapToLong(ColumnProfile::commaEvidence).sum();
    boolean commas = values.stream().anyMatch(ColumnProfile::hasCommas);
    // Semicolons stand between cells where the comma is the decimal mark, and so do dates with
    // dots.
    boolean semicolons = region.delimiter() == ';';
    boolean doubtful =
        commas
            ? !semicolons
            : semicolons
                && first.cells().stream()
                    .anyMatch(cell -> cell.matches("\\d\\d?\\.\\d\\d?\\.\\d\\d.*"));
    if (evidence == 0
        && doubtful
        && settings.decimal() == null
        && values.stream().anyMatch(ColumnProfile::hasMarks)) {
      throw new RunException(
          "no number shows whether the likes of "
              + (commas ? "1,234" : "1.234")
              + " are thousands or fractions; give --decimal point or --decimal comma");
    }
    DecimalMark usual =
        evidence > 0 || (evidence == 0 && commas && semicolons)
            ? DecimalMark.COMMA
            : DecimalMark.POINT;
    Map<String, NumberStyle> styles = new HashMap<>();
    for (ColumnProfile column : values) {
      int own = column.commaEvidence();
      DecimalMark mark = own == 0 ? usual : own > 0 ? DecimalMark.COMMA : DecimalMark.POINT;
      mark = requireNonNullElse(settings.decimal(), mark);
      styles.put(
          column.name, new NumberStyle(mark, column.unit(), column.marker(), column.holdsLists()));
      if (!column.marker().isEmpty()) {
        notes.warn(
            Quote.of(column.marker())
                + " is read as a missing value of "
                + Quote.of(column.name)
                + ".");
      }
    }
    if (styles.values().stream().anyMatch(style -> style.decimal() == DecimalMark.COMMA)) {
      notes.add("Numbers have a decimal comma.");
    }
    List<String> units =
        values.stream()
            .map(ColumnProfile::unit)
            .filter(unit -> !unit.isEmpty() && !unit.equals("1"))
            .distinct()
            .toList();
    if (!units.isEmpty()) {
      notes.add("Cells carry units; values are in " + Quote.list(units) + ".");
    }
    return styles;
  }
}
