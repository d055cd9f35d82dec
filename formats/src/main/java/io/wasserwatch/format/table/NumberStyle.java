package io.wasserwatch.format.table;

import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Numbers;
import java.io.Serializable;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a column's numbers are written. Dashboards put a unit in each cell, and scale it to suit the
 * value: {@code 980 ms}, then {@code 1.02 s}.
 *
 * @param unit the unit that values are given in; empty if cells have none
 * @param marker the column's own word for a missing value, or empty
 * @param lists whether each cell is a batch, such as {@code [1.5, 2]}
 */
public record NumberStyle(DecimalMark decimal, String unit, String marker, boolean lists)
    implements Serializable {
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "([-+−]?[\\d.,]{1,30}(?:[eE][-+]?\\d{1,3})?)\\h?([\\p{L}%°℃℉‰][\\p{L}%°²³/]{0,9})");
  private static final Pattern PREFIXED =
      Pattern.compile("([KMGTP]i|[nµμumkKMGT])(B|B/s|b|b/s|bps|s|W|Wh|VA|V|A|Hz|Pa|g|m|J|Ω|L)");
  private static final Map<String, Double> PREFIXES =
      Map.of(
          "n", 1e-9, "µ", 1e-6, "μ", 1e-6, "u", 1e-6, "m", 1e-3, "k", 1e3, "K", 1e3, "M", 1e6, "G",
          1e9, "T", 1e12);
  private static final Map<String, Double> SECONDS =
      Map.of(
          "min", 60.0, "mins", 60.0, "hour", 3_600.0, "hours", 3_600.0, "day", 86_400.0, "days",
          86_400.0);
  private static final Map<String, Double> COUNTS = Map.of("K", 1e3, "Mil", 1e6, "Bil", 1e9);

  /** The cell's number, or NaN. */
  public double parse(String cell) {
    double value = decimal.parse(cell);
    Written written = Double.isNaN(value) && !unit.isEmpty() ? split(cell) : null;
    if (written == null) {
      return value;
    }
    value = decimal.parse(written.number());
    if (written.unit().equals(unit)) {
      return value;
    }
    Scale from = scaleOf(written.unit());
    Scale to = scaleOf(unit);
    return from.base().equals(to.base()) ? value * from.factor() / to.factor() : Double.NaN;
  }

  /** The numbers of a cell such as {@code [1.5, 2]}; else null. */
  static double @Nullable [] list(String cell) {
    if (!cell.startsWith("[") || !cell.endsWith("]")) {
      return null;
    }
    String[] items = cell.substring(1, cell.length() - 1).split(",", Limits.SAMPLES + 1);
    double[] numbers = Stream.of(items).mapToDouble(item -> Numbers.parse(item.strip())).toArray();
    return IntStream.range(0, items.length)
            .allMatch(i -> !Double.isNaN(numbers[i]) || items[i].strip().matches("(?i)nan|null"))
        ? numbers
        : null;
  }

  /** Null if the cell is not a number followed by a unit. */
  static @Nullable Written split(String cell) {
    Matcher parts = WITH_UNIT.matcher(cell);
    return parts.matches() && !Double.isNaN(DecimalMark.either(parts.group(1)))
        ? new Written(parts.group(1), parts.group(2))
        : null;
  }

  /** The unit without its prefix; {@code 1} for a plain count. */
  static String baseOf(String unit) {
    return scaleOf(unit).base();
  }

  private static Scale scaleOf(String unit) {
    Matcher parts = PREFIXED.matcher(unit);
    if (parts.matches()) {
      String prefix = parts.group(1);
      double binary = Math.pow(1_024, "KMGTP".indexOf(prefix.charAt(0)) + 1);
      return new Scale(parts.group(2), PREFIXES.getOrDefault(prefix, binary));
    } else if (SECONDS.containsKey(unit)) {
      return new Scale("s", SECONDS.get(unit));
    }
    return COUNTS.containsKey(unit) ? new Scale("1", COUNTS.get(unit)) : new Scale(unit, 1);
  }

  record Written(String number, String unit) {}

  private record Scale(String base, double factor) {}
}
