package io.wasserwatch.format.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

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
    int length = text.length();
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (at < length && text.charAt(at) == '.') {
      int fraction = at + 1;
      at = afterDigits(text, fraction);
      digits += at - fraction;
    }
    if (digits == 0) {
      String word = text.substring(start);
      boolean infinite = word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
      return infinite ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    if (at < length && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      int exponent = afterSign(text, at + 1);
      at = afterDigits(text, exponent);
      if (at == exponent) {
        return Double.NaN;
      }
    }
    return at == length ? JavaDoubleParser.parseDouble(text) : Double.NaN;
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
