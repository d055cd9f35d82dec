package io.wasserwatch.job.option.parser;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parsers for the kinds of value that several options take. */
public final class Values {
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ms|s|min|m|h|d|w)");
  private static final long LONGEST = Duration.ofDays(36_600).toMillis();

  /** Largest first. */
  private static final List<Map.Entry<String, Long>> UNITS =
      List.of(
          Map.entry("d", 86_400_000L),
          Map.entry("h", 3_600_000L),
          Map.entry("m", 60_000L),
          Map.entry("s", 1_000L),
          Map.entry("ms", 1L));

  private Values() {}

  /** Whether the text is digits alone. */
  public static boolean isCount(String text) {
    return text.matches("\\d+");
  }

  /** A duration such as {@code 90s}, in milliseconds. */
  public static long millis(String text) {
    if (text.equals("0")) {
      return 0;
    }
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("write a duration such as 500ms, 30s, 5m, 1h or 7d");
    }
    long unit =
        switch (parts.group(2)) {
          case "w" -> Duration.ofDays(7).toMillis();
          case "min" -> Duration.ofMinutes(1).toMillis();
          default ->
              UNITS.stream()
                  .filter(u -> u.getKey().equals(parts.group(2)))
                  .findAny()
                  .orElseThrow()
                  .getValue();
        };
    double millis = Double.parseDouble(parts.group(1)) * unit;
    if (millis > LONGEST) {
      throw new IllegalArgumentException("a duration can be 100 years at most");
    }
    return Math.round(millis);
  }

  /** A duration of at least a millisecond. */
  public static long positiveMillis(String text) {
    long millis = millis(text);
    if (millis == 0) {
      throw new IllegalArgumentException("the duration must be at least 1ms");
    }
    return millis;
  }

  /** A duration as {@link #millis} reads it, in the largest unit that divides it. */
  public static String duration(long millis) {
    Map.Entry<String, Long> unit =
        UNITS.stream().filter(u -> millis % u.getValue() == 0).findFirst().orElseThrow();
    return millis == 0 ? "0s" : millis / unit.getValue() + unit.getKey();
  }

  /** A parser of whole numbers within the bounds, both included. */
  public static Function<String, Integer> whole(int least, int most) {
    return text -> {
      long value = text.matches("-?\\d{1,18}") ? Long.parseLong(text) : Long.MIN_VALUE;
      if (value < least || value > most) {
        throw new IllegalArgumentException("write a whole number from " + least + " to " + most);
      }
      return (int) value;
    };
  }

  /** A finite number. */
  public static double number(String text) {
    double value =
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("write a number, such as 0.5");
    }
    return value;
  }

  /** A parser of an enum's names, in lower case with dashes. */
  public static <E extends Enum<E>> Function<String, E> word(Class<E> type) {
    return text -> {
      List<E> all = List.of(type.getEnumConstants());
      return all.stream()
          .filter(constant -> wordFor(constant).equalsIgnoreCase(text))
          .findAny()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "choose from "
                          + all.stream().map(Values::wordFor).collect(Collectors.joining(", "))));
    };
  }

  /** The word that stands for an enum's constant. */
  public static String wordFor(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Any text but the empty one. */
  public static String text(String text) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("it needs a value");
    }
    return text;
  }

  public static Path path(String text) {
    return Path.of(text(text));
  }

  static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("write true or false");
    };
  }
}
