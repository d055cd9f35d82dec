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
}
