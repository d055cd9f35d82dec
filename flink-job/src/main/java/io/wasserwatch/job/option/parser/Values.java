package io.wasserwatch.job.option.parser;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parsers for the kinds of value that several options take. */
public final class Values {
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ms|s|min|m|h|d|w)");
  private static final long LONGEST = Duration.ofDays(36_600).toMillis();

  /** Largest first. */
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");

  private Values() {}

  /** A duration such as {@code 90s}, in milliseconds. */
  public static long millis(String text) {
    if (text.equals("0")) {
      return 0;
    }
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("write a duration such as 500ms, 30s, 5m, 1h or 7d");
    }

    double millis = Double.parseDouble(parts.group(1)) * millisIn(parts.group(2));
    if (millis > LONGEST) {
      throw new IllegalArgumentException("a duration can be 100 years at most");
    }
    return Math.round(millis);
  }

  private static long millisIn(String unit) {
    return switch (unit) {
      case "w" -> Duration.ofDays(7).toMillis();
      case "d" -> Duration.ofDays(1).toMillis();
      case "h" -> 3_600_000;
      case "m", "min" -> 60_000;
      case "s" -> 1_000;
      default -> 1;
    };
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
    String unit =
        UNITS.stream().filter(one -> millis % millisIn(one) == 0).findFirst().orElseThrow();
    return millis == 0 ? "0s" : millis / millisIn(unit) + unit;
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
    return text -> oneOf(List.of(type.getEnumConstants()), text);
  }

  /** The constant that a word stands for. */
  public static <E extends Enum<E>> E oneOf(List<E> choices, String word) {
    List<String> words = choices.stream().map(Values::wordFor).toList();
    int place = words.indexOf(word.toLowerCase(Locale.ROOT));
    if (place < 0) {
      throw new IllegalArgumentException("choose from " + String.join(", ", words));
    }
    return choices.get(place);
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
