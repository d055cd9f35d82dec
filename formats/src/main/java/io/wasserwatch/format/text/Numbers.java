package io.wasserwatch.format.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads numbers from text, and knows the markers that stand for a missing one. */
public final class Numbers implements Serializable {
  private static final Set<String> USUAL_MARKERS =
      Set.of(
          "",
          "-",
          "--",
          "---",
          "?",
          "na",
          "n/a",
          "n.a.",
          "#n/a",
          "<na>",
          "nan",
          "-nan",
          "+nan",
          "null",
          "\\n",
          "none",
          "nil",
          "missing",
          "undefined",
          "unavailable",
          "unknown",
          "no data",
          "–",
          "—",
          ".");

  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

  private final Set<String> markers = new HashSet<>(USUAL_MARKERS);
  private final double[] numericMarkers;

  /** Knows the usual markers, and further ones. A number among them matches in any spelling. */
  public Numbers(List<String> further) {
    further.forEach(marker -> markers.add(marker.strip().toLowerCase(Locale.ROOT)));
    numericMarkers =
        further.stream()
            .mapToDouble(marker -> parse(marker.strip().replace(',', '.')))
            .filter(value -> !Double.isNaN(value))
            .toArray();
  }

  public boolean isMissing(String text) {
    return markers.contains(text.toLowerCase(Locale.ROOT));
  }

  public boolean isMissing(double value) {
    for (double marker : numericMarkers) {
      if (value == marker) {
        return true;
      }
    }
    return Double.isNaN(value);
  }

  /** A plain decimal number, with or without an exponent, or an infinity; else NaN. */
  public static double parse(String text) {
    char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
    // Java's grammar also takes 0x1p3, and 12F and 3d, which in a table carry units.
    if ((last != '.' && (last < '0' || last > '9'))
        || text.indexOf('x') > 0
        || text.indexOf('X') > 0) {
      return INFINITY.matcher(text).matches() ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    try {
      return JavaDoubleParser.parseDouble(text);
    } catch (NumberFormatException noNumber) {
      return Double.NaN;
    }
  }
}
