package io.wasserwatch.format.influx;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quality;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** InfluxDB line protocol: {@code measurement,tag=value field=1.5,other=2i 1711577670000000000}. */
public final class LineProtocol {
  private static final Pattern LOOK =
      Pattern.compile(
          "[^\\s,{\\[\"][^\\s,]*+(?:,[^\\s,=]++=[^\\s,]++)*+ ++[^\\s,=]++=[-+\\d.\"tTfF].*",
          Pattern.DOTALL);
  private static final Set<String> BOOLEANS =
      Set.of("t", "T", "true", "True", "TRUE", "f", "F", "false", "False", "FALSE");

  private final String text;
  private int at;
  private boolean openString;

  private LineProtocol(String text) {
    this.text = text;
  }

  /** Whether the line begins as a point does. */
  public static boolean resembles(String line) {
    LineProtocol parser = new LineProtocol(line);
    parser.skipToPoint();
    String start = line.substring(parser.at, Math.min(line.length(), parser.at + 2_000));
    return LOOK.matcher(start.indexOf('\\') < 0 ? start : start.replaceAll("\\\\.", "_")).matches();
  }

  /** Whether the line ends inside a string, which then goes on in the next line. */
  static boolean isUnfinished(String line) {
    LineProtocol parser = new LineProtocol(line);
    try {
      if (line.indexOf('"') >= 0 && parser.skipToPoint()) {
        parser.point();
      }
      return false;
    } catch (Rejection broken) {
      return parser.openString;
    }
  }

  /** Reads every point in the text. A broken line spoils no other. */
  public static void read(String text, Origin origin, ObservationCollector collector) {
    LineProtocol parser = new LineProtocol(text);
    while (parser.skipToPoint()) {
      int start = parser.at;
      try {
        Point point = parser.point();
        String series = collector.series(point.measurement(), point.tags(), 0);
        String group = collector.groupAmong(point.tags());
        long time = point.time() == Times.NONE ? origin.time() : point.time();
        point.fields.forEach((field, value) -> collector.field(series, field, group, time, value));
        point.truths.forEach((field, value) -> collector.truth(series, field, group, time, value));
      } catch (Rejection unusable) {
        collector.reject(unusable);
        parser.at = parser.openString ? text.length() : Math.max(start, parser.at);
        parser.skipLine();
      }
    }
  }

  private boolean skipToPoint() {
    while (at < text.length() && (text.charAt(at) <= ' ' || text.charAt(at) == '#')) {
      if (text.charAt(at++) == '#') {
        skipLine();
      }
    }
    // Telegraf's --test puts this before each line.
    at += text.startsWith("> ", at) ? 2 : 0;
    return at < text.length();
  }

  private void skipLine() {
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end + 1;
  }

  private Point point() {
    String measurement = word(", ");
    SortedMap<String, String> tags = new TreeMap<>();
    while (take(',')) {
      tags.put(key("a tag"), word(", "));
      requireFew(tags);
    }
    if (measurement.isEmpty() || !skipSpaces()) {
      throw broken("a measurement, a space and fields are needed");
    }
    Map<String, Double> fields = new LinkedHashMap<>();
    Map<String, Boolean> truths = new LinkedHashMap<>(0);
    boolean isBad = false;
    do {
      String key = key("a field");
      if (take('"')) {
        int from = at;
        skipString();
        isBad |=
            key.equals(Quality.TELEGRAF_FIELD)
                && Quality.saysBad(key, text.substring(from, at - 1), false);
      } else {
        String value = word(", ");
        if (!BOOLEANS.contains(value)) {
          fields.put(key, number(key, value));
          requireFew(fields);
        } else {
          truths.put(key, value.regionMatches(true, 0, "t", 0, 1));
          requireFew(truths);
        }
      }
    } while (take(','));
    String stamp = skipSpaces() ? word(" ") : "";
    skipSpaces();
    if (!atLineEnd()) {
      throw broken("more follows the time");
    }
    long time = Times.ofEpoch(stamp);
    if (time == Times.NONE && !stamp.isEmpty()) {
      throw new Rejection(Cause.TIME, Quote.of(stamp) + " is not an epoch number");
    }
    if (isBad) {
      fields.replaceAll((key, value) -> Double.NaN);
    }
    return new Point(measurement, tags, fields, truths, time);
  }

  private static void requireFew(Map<String, ?> parts) {
    if (parts.size() > Limits.COLUMNS) {
      throw Limits.passed(Limits.COLUMNS, "tags or fields in one line");
    }
  }

  private static double number(String key, String value) {
    boolean whole = value.endsWith("i") || value.endsWith("u");
    double number = Numbers.parse(whole ? value.substring(0, value.length() - 1) : value);
    if (Double.isNaN(number) && !value.equalsIgnoreCase("nan")) {
      throw new Rejection(Cause.VALUE, Quote.of(value) + " is not a number").of(key);
    }
    return number;
  }

  private String key(String of) {
    String key = word(",= ");
    if (key.isEmpty() || !take('=')) {
      throw broken(of + " must be written key=value");
    }
    return key;
  }

  /** Up to one of the stops. A backslash escapes a comma, a space or an equals sign. */
  private String word(String stops) {
    StringBuilder word = new StringBuilder();
    while (!atLineEnd() && stops.indexOf(text.charAt(at)) < 0) {
      if (text.charAt(at) == '\\'
          && at + 1 < text.length()
          && ", =".indexOf(text.charAt(at + 1)) >= 0) {
        at++;
      }
      word.append(text.charAt(at++));
    }
    return word.toString();
  }

  private void skipString() {
    for (; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      if (take('"')) {
        return;
      }
    }
    openString = true;
    throw broken("a string is not closed");
  }

  private boolean skipSpaces() {
    int start = at;
    while (at < text.length() && text.charAt(at) == ' ') {
      at++;
    }
    return at > start;
  }

  private boolean atLineEnd() {
    return at >= text.length() || text.charAt(at) == '\n' || text.charAt(at) == '\r';
  }

  private boolean take(char wanted) {
    boolean there = at < text.length() && text.charAt(at) == wanted;
    at += there ? 1 : 0;
    return there;
  }

  private static Rejection broken(String why) {
    return new Rejection(Cause.SYNTAX, "broken line protocol: " + why);
  }

  private record Point(
      String measurement,
      SortedMap<String, String> tags,
      Map<String, Double> fields,
      Map<String, Boolean> truths,
      long time) {}
}
