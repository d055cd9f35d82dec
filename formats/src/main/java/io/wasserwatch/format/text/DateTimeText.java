package io.wasserwatch.format.text;

import java.text.Normalizer;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as people spell them. What the text leaves open stays open: the
 * order of day and month, and the zone.
 *
 * @param clock milliseconds since midnight, or −1
 * @param unclearZone an abbreviation such as CST, which names no one zone
 */
public record DateTimeText(
    Form form,
    int first,
    int second,
    int third,
    long clock,
    @Nullable ZoneId zone,
    @Nullable String unclearZone) {

  /** How much the spelling of the date settles. */
  public enum Form {
    NO_DATE,
    /** The three numbers are year, month and day. */
    SETTLED,
    /** The third number is the year. */
    YEAR_LAST,
    /** No number has more than two digits. */
    SHORT,
    /** The same with dots, which is nearly always day first. */
    SHORT_DOTTED
  }

  private static final int LONGEST = 80;
  private static final String ZONE =
      "(?: ?(?<zone>(?:GMT|UTC)? ?[-+]\\d{1,2}(?::?\\d\\d)?(?![-/\\d])|z\\b|utc\\b|(?-i:[A-Z]{2,3}[TZK])\\b(?![- ]\\d\\d?\\b))"
          + "(?: (?-i:[A-Z]{3,4})$| \\(.*\\)$)?)?(?: ?\\[?(?<region>[a-z]+/[a-z_/]+)]?)?";
  private static final String HALF = "(?: ?(?<half>[ap])\\.? ?m\\b\\.?)?";
  private static final String FRACTION = "(?:[.,:](?<fraction>\\d{1,12}))?";

  /** With colons anywhere; with dots or dashes at the end; with letters; ISO 8601's basic form. */
  private static final List<Pattern> CLOCKS =
      Stream.of(
              "(?:^|[T _:,-] ?)(?<h>\\d\\d?):(?<m>\\d\\d?)(?::(?<s>\\d\\d?)"
                  + FRACTION
                  + ")?(?!\\d)",
              "(?:^|[T _])(?<h>\\d\\d?)[.-](?<m>\\d\\d)(?:[.-](?<s>\\d\\d)"
                  + FRACTION
                  + ")?(?=$|Z| ?[ap]m)",
              "(?:^| )(?<h>\\d\\d?)h ?(?<m>\\d\\d)(?:min|m)? ?(?:(?<s>\\d\\d)" + FRACTION + "s)?",
              "(?<=\\d)[T _](?<h>\\d\\d)(?:(?<m>\\d\\d)(?:(?<s>\\d\\d)"
                  + FRACTION
                  + ")?)?(?=$|[-+Z]| ?[ap]m)")
          .map(clock -> Pattern.compile(clock + HALF + ZONE, Pattern.CASE_INSENSITIVE))
          .toList();

  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{1,4})([-/. 年]) ?(\\d\\d?)[-/. 月] ?(\\d{1,4})[日.]?");
  private static final Pattern COMPACT =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:(\\d\\d)(\\d\\d)?(\\d\\d)?)?");
  private static final Pattern YEAR_MONTH = Pattern.compile("((?:19|20)\\d\\d)[-/](\\d\\d)");
  private static final Pattern NAMED =
      Pattern.compile(
          "(?:\\p{L}{2,10}\\.?,? )??(?:(\\d{1,4})[-/. ]{0,2}(\\p{L}{3,10})|(\\p{L}{3,10})[-/. ]{1,2}(\\d\\d?)(?:st|nd|rd|th)?)"
              + "[-/., ]{0,3}(\\d{4}|\\d\\d?)");
  private static final Pattern YEARLESS =
      Pattern.compile(
          "\\d\\d?[-/.]\\d\\d?\\.?|\\d\\d?[-. ]{1,2}\\p{L}{3,10}|\\p{L}{3,10}[-. ]{1,2}\\d\\d?");
  private static final Map<String, Integer> MONTHS = monthNames();

  private DateTimeText(Form form, int first, int second, int third, long clock) {
    this(form, first, second, third, clock, null, null);
  }

  private static Map<String, Integer> monthNames() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
    for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl")) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          months.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
        }
      }
    }
    return Map.copyOf(months);
  }

  /** Null if the text is no date and no time of day. Where it could be either, it is a date. */
  public static @Nullable DateTimeText parse(String spelt) {
    if (spelt.length() < 4 || spelt.length() > LONGEST) {
      return null;
    }
    String text = Normalizer.normalize(spelt, Normalizer.Form.NFKC);
    DateTimeText date = text.indexOf(':') < 0 ? date(text) : null;
    return date == null || (date.form == Form.SHORT_DOTTED && !date.isPossible())
        ? withClock(text)
        : date;
  }

  /** The same, but where the text could be either, as {@code 10.11.12}, it is a time of day. */
  public static @Nullable DateTimeText withClock(String text) {
    for (int i = 0; i < CLOCKS.size() && text.length() <= LONGEST; i++) {
      Matcher clock = CLOCKS.get(i).matcher(text);
      if (clock.find()) {
        String rest = (text.substring(0, clock.start()) + text.substring(clock.end())).strip();
        rest =
            rest.endsWith(",") || rest.endsWith("@")
                ? rest.substring(0, rest.length() - 1).strip()
                : rest;
        DateTimeText date =
            rest.isEmpty()
                ? new DateTimeText(Form.NO_DATE, 0, 0, 0, -1)
                : YEARLESS.matcher(rest).matches() ? yearless(rest) : date(rest);
        long millis = millisOf(clock);
        String zone = clock.group("zone") == null ? clock.group("region") : clock.group("zone");
        if (date != null && millis >= 0) {
          ZoneId known = zone == null ? null : Zones.of(zone.strip());
          String unclear = known == null ? zone : null;
          return new DateTimeText(
              date.form, date.first, date.second, date.third, millis, known, unclear);
        }
      }
    }
    return null;
  }

  private static long millisOf(Matcher clock) {
    int hour = number(clock.group("h"));
    String half = clock.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = clock.group("fraction");
    long millis = millisOf(hour, number(clock.group("m")), number(clock.group("s")));
    return millis < 0 || fraction == null
        ? millis
        : millis + number((fraction + "00").substring(0, 3));
  }

  /** Allows 24:00 and a leap second. */
  private static long millisOf(int hour, int minute, int second) {
    long seconds = hour * 3_600L + minute * 60L + second;
    return minute > 59 || second > 60 || seconds > 86_400 ? -1 : seconds * 1_000;
  }

  private static @Nullable DateTimeText date(String text) {
    Matcher parts = NUMBERS.matcher(text);
    if (parts.matches()) {
      int a = number(parts.group(1));
      int b = number(parts.group(3));
      int c = number(parts.group(4));
      boolean dots = parts.group(2).equals(".");
      if (parts.group(1).length() > 2) {
        return parts.group(1).length() == 4 ? recognized(a, b, c, -1) : null;
      } else if (parts.group(4).length() == 4) {
        return dots && b <= 12
            ? recognized(c, b, a, -1)
            : new DateTimeText(Form.YEAR_LAST, a, b, c, -1);
      }
      return parts.group(4).length() == 2
          ? new DateTimeText(dots ? Form.SHORT_DOTTED : Form.SHORT, a, b, c, -1)
          : null;
    } else if (parts.usePattern(COMPACT).matches()) {
      long clock = millisOf(number(parts.group(4)), number(parts.group(5)), number(parts.group(6)));
      int year = number(parts.group(1));
      long ofDay = parts.group(4) == null ? -1 : clock;
      return clock < 0
          ? null
          : recognized(year, number(parts.group(2)), number(parts.group(3)), ofDay);
    } else if (parts.usePattern(YEAR_MONTH).matches()) {
      return recognized(number(parts.group(1)), number(parts.group(2)), 1, -1);
    }
    return parts.usePattern(NAMED).matches() ? named(parts) : null;
  }

  /** The year is held as 0, which is a leap year. */
  private static @Nullable DateTimeText yearless(String text) {
    DateTimeText date =
        date(text.replaceFirst("\\.$", "") + (text.contains(".") ? "." : "/") + "2000");
    return date == null ? null : date.inYear(0);
  }

  public boolean lacksYear() {
    return (form == Form.SETTLED && first == 0) || (form == Form.YEAR_LAST && third == 0);
  }

  /** A date that {@link #lacksYear}, in the given one. */
  public DateTimeText inYear(int year) {
    return form == Form.SETTLED
        ? new DateTimeText(form, year, second, third, clock, zone, unclearZone)
        : new DateTimeText(form, first, second, year, clock, zone, unclearZone);
  }

  /** Why the time cannot be placed with the zone of {@code --time-zone}; else null. */
  public @Nullable String zoneDoubt(ZoneId given) {
    return unclearZone == null || !given.equals(ZoneOffset.UTC)
        ? null
        : "is in "
            + Quote.of(unclearZone)
            + ", which names no one zone; give --time-zone, such as America/Chicago";
  }

  private static @Nullable DateTimeText named(Matcher parts) {
    boolean monthFirst = parts.group(1) == null;
    Integer month = MONTHS.get(parts.group(monthFirst ? 3 : 2).toLowerCase(Locale.ROOT));
    int day = number(parts.group(monthFirst ? 4 : 1));
    int last = number(parts.group(5));
    if (month == null) {
      return null;
    }
    return day > 31 ? recognized(day, month, last, -1) : recognized(fullYear(last), month, day, -1);
  }

  private static @Nullable DateTimeText recognized(int year, int month, int day, long clock) {
    return epochDay(year, month, day) == Times.NONE
        ? null
        : new DateTimeText(Form.SETTLED, year, month, day, clock);
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  /** Years of two digits lie from 1970 to 2069. */
  public static int fullYear(int year) {
    return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  }

  /** Days since 1970, or {@link Times#NONE} if there is no such day. */
  public static long epochDay(int year, int month, int day) {
    boolean isMonth = year >= 0 && year <= 9999 && month >= 1 && month <= 12;
    boolean exists = isMonth && YearMonth.of(year, month).isValidDay(day);
    return exists ? LocalDate.of(year, month, day).toEpochDay() : Times.NONE;
  }

  /** Days since 1970 if the date is read in this order, or {@link Times#NONE}. */
  public long epochDay(DateOrder order) {
    if (form == Form.NO_DATE || form == Form.SETTLED) {
      return form == Form.NO_DATE ? Times.NONE : epochDay(first, second, third);
    }
    return switch (order) {
      case DMY -> epochDay(fullYear(third), second, first);
      case MDY -> epochDay(fullYear(third), first, second);
      case YMD -> form == Form.YEAR_LAST ? Times.NONE : epochDay(fullYear(first), second, third);
    };
  }

  /** Whether there is such a day in some order. */
  public boolean isPossible() {
    return Stream.of(DateOrder.values()).anyMatch(order -> epochDay(order) != Times.NONE);
  }

  public boolean hasDate() {
    return form != Form.NO_DATE;
  }

  /** Whether the date depends on the order of day and month. */
  public boolean needsOrder() {
    return hasDate() && form != Form.SETTLED;
  }

  /** Epoch milliseconds, or {@link Times#NONE}. The stamp's own zone wins over the given one. */
  public long millis(DateOrder order, ZoneId fallback) {
    long day = epochDay(order);
    return day == Times.NONE
        ? day
        : Times.inZone(day * Times.DAY + Math.max(0, clock), zone == null ? fallback : zone);
  }
}
