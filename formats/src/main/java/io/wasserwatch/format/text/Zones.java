package io.wasserwatch.format.text;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the time zones that values and headers state. */
public final class Zones {
  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:GMT|UTC)? ?([-+])(\\d{1,2})(?::?(\\d\\d))?");
  private static final Pattern IN_HEADER =
      Pattern.compile(
          "(?i)(?:GMT|UTC) ?[-+]\\d{1,2}(?::?\\d\\d)?|[-+]\\d\\d:?\\d\\d|[a-z]+(?:/[a-z_]+){1,2}|[a-z]{3,4}");

  /**
   * Windows writes the minutes to add for UTC after a zone's name, as in {@code (Tokyo Standard
   * Time)(-540)}.
   */
  private static final Pattern IN_MINUTES =
      Pattern.compile("\\)\\(([-+]?\\d{1,3})\\)$|(?i:GMT|UTC) ?([-+]\\d{1,3}) ?min");

  /** Abbreviations with one meaning. CST and IST have several, and are left to the option. */
  private static final Map<String, ZoneId> NAMED =
      table(
          "Z=Z UTC=Z GMT=Z WET=Z WEST=+01 BST=+01 CET=+01 MEZ=+01 CEST=+02 MESZ=+02 EET=+02 EEST=+03"
              + " MSK=+03 JST=+09 KST=+09 AWST=+08 AEST=+10 AEDT=+11 NZST=+12 NZDT=+13 HST=-10 AKST=-09"
              + " AKDT=-08 PST=-08 PDT=-07 MST=-07 MDT=-06 CDT=-05 EST=-05 EDT=-04"
              + " EST/EDT=America/New_York CST/CDT=America/Chicago MST/MDT=America/Denver"
              + " PST/PDT=America/Los_Angeles CET/CEST=Europe/Berlin GMT/BST=Europe/London");

  private static final Set<String> REGIONS = ZoneId.getAvailableZoneIds();

  private Zones() {}

  private static Map<String, ZoneId> table(String pairs) {
    Map<String, ZoneId> zones = new HashMap<>();
    for (String pair : pairs.split(" ", -1)) {
      String[] sides = pair.split("=", -1);
      ZoneId zone = ZoneId.of(sides[1]);
      zones.put(sides[0], zone);
      zones.put(sides[0].replaceFirst("(.*)/(.*)", "$2/$1"), zone);
    }
    return Map.copyOf(zones);
  }

  /** The zone for an offset, an abbreviation or a region; else null. */
  public static @Nullable ZoneId of(String text) {
    ZoneId named = NAMED.get(text.toUpperCase(Locale.ROOT));
    if (named != null) {
      return named;
    }
    Matcher offset = OFFSET.matcher(text);
    if (!offset.matches()) {
      return REGIONS.contains(text) ? ZoneId.of(text) : null;
    }
    int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
    int seconds = 3_600 * Integer.parseInt(offset.group(2)) + 60 * minutes;
    return minutes > 59 || seconds > ZoneOffset.MAX.getTotalSeconds()
        ? null
        : ZoneOffset.ofTotalSeconds(offset.group(1).equals("-") ? -seconds : seconds);
  }

  /** The zone in a column's name, as in {@code Date Time, GMT-04:00}; else null. */
  public static @Nullable ZoneId inHeader(String name) {
    Matcher minutes = IN_MINUTES.matcher(Quote.plain(name, 200));
    if (minutes.find()) {
      int ahead =
          minutes.group(1) != null
              ? -Integer.parseInt(minutes.group(1))
              : Integer.parseInt(minutes.group(2));
      return ahead % 15 == 0 && Math.abs(ahead) <= 14 * 60
          ? ZoneOffset.ofTotalSeconds(60 * ahead)
          : null;
    }
    for (Matcher part = IN_HEADER.matcher(Quote.plain(name, 200)); part.find(); ) {
      boolean wholeWord =
          (part.start() == 0 || !Character.isLetter(name.charAt(part.start() - 1)))
              && (part.end() == name.length() || !Character.isLetter(name.charAt(part.end())));
      ZoneId zone = wholeWord ? of(part.group()) : null;
      if (zone != null) {
        return zone;
      }
    }
    return null;
  }
}
