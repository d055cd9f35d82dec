package io.wasserwatch.format.decode;

import java.util.SortedMap;
import java.util.StringJoiner;

/** Names a series alike in every format: {@code measurement/tag=value,tag=value/field}. */
public final class SeriesName {
  /** Ends the name of a counter's stream, so that its alerts are not taken for the total's. */
  public static final String RATE_SUFFIX = "/rate";

  private SeriesName() {}

  /** What stands before the field. Tags without a value are left out, as InfluxDB does. */
  public static String of(String measurement, SortedMap<String, String> tags) {
    StringJoiner pairs = new StringJoiner(",");
    tags.forEach(
        (key, value) -> {
          if (!value.isEmpty()) {
            pairs.add(key + "=" + value);
          }
        });
    return join(measurement, pairs.toString());
  }

  /** Joins two parts of a name, either of which may be empty. */
  public static String join(String first, String second) {
    return first.isEmpty() ? second : second.isEmpty() ? first : first + "/" + second;
  }

  /** A cell or a part of a name, without the spaces around it. */
  public static String trimmed(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to).replace('\u00A0', ' ');
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
