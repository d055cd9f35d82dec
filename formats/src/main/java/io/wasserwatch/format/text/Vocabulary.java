package io.wasserwatch.format.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the names of fields and columns suggest, in any letter case and with any punctuation. */
public final class Vocabulary {
  private static final int LONGEST = 200;
  private static final Pattern BREAKS = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private static final Set<String> TIME_WORDS =
      set(
          "time timestamp datetime date ts epoch unixtime zeit zeitstempel uhrzeit datum fecha hora heure"
              + " horodatage tijd tid время дата 时间 日期 日時 時刻");
  private static final Set<String> TIME_NAMES =
      set(
          "lastchanged lastupdated eventtime measuredat recordedat observedat sampletime millis elapsed");
  private static final Set<String> TIME_QUALIFIERS =
      set(
          "stamp s sec secs seconds ms millis milliseconds us µs micros ns nano nanos min minutes h hours"
              + " utc gmt local unix iso elapsed in of");
  private static final Pattern SOURCES =
      Pattern.compile(
          "(stream|series|sensor|device|entity|station|host|hostname|machine|node|asset|meter|site"
              + "|channel|tag|metric|measurement|parameter|variable|signal|topic|instrument|logger)"
              + "(id|name|no|number|code|key|serial|eui)?");
  private static final Set<String> VALUES = set("value values val state reading wert valor valeur");
  private static final Set<String> ROW_NUMBERS =
      set("no nr num index idx record row rownum id unnamed0 seq sequence entryid scan sno line");

  private static final Set<String> IDENTIFIERS =
      set("id seq seqno seqnum sequence sku ean barcode serial sn imei version firmware fw");
  private static final Pattern UNIT =
      Pattern.compile(
          "[(\\[].*[)\\]]|\\S{0,6}[%°℃²³/]\\S{0,6}|-+|[nµumkhM]?(s|V|W|Wh|Hz|Pa|bar|m|g|N|Nm)|[µumk]A"
              + "|(?i:sec(ond)?s?|min|hr|mn|yr|mo|dy|volts?|amp(ere)?s?|watts?|deg ?\\w?|rpm|psi|pp[mb]|db[am]?|lux)");

  private Vocabulary() {}

  private static Set<String> set(String words) {
    return Set.of(words.split(" ", -1));
  }

  /** The words of a name, in lower case. */
  public static List<String> words(String name) {
    return name.length() > LONGEST
        ? List.of()
        : BREAKS
            .splitAsStream(name)
            .filter(word -> !word.isEmpty())
            .map(word -> word.toLowerCase(Locale.ROOT))
            .toList();
  }

  /** The name in lower case, without punctuation. */
  public static String key(String name) {
    return String.join("", words(name));
  }

  /**
   * How surely the name is that of the record's time: 3 for {@code time}, 2 for {@code Time (ms)},
   * 1 for {@code start_time} and {@code created_at}, and 0 for all else.
   */
  public static int timeRank(String name) {
    List<String> words = words(name);
    String key = String.join("", words);
    if (TIME_WORDS.contains(key) || TIME_NAMES.contains(key)) {
      return 3;
    } else if (words.stream().noneMatch(TIME_WORDS::contains)) {
      return words.size() == 2 && words.get(1).equals("at") ? 1 : 0;
    }
    Stream<String> rest =
        words.stream()
            .filter(word -> !TIME_WORDS.contains(word) && !TIME_QUALIFIERS.contains(word));
    return rest.allMatch(word -> word.chars().allMatch(Character::isDigit)) ? 2 : 1;
  }

  /** Whether the name is like {@code sensor} or {@code device_id}: it says whose value this is. */
  public static boolean namesSource(String name) {
    String key = key(name);
    return key.equals("name") || key.equals("deveui") || SOURCES.matcher(key).matches();
  }

  /** Whether the name is like {@code metric}: it says what was measured, and so ends a name. */
  public static boolean namesQuantity(String name) {
    return key(name)
        .matches("(sensor|channel|tag|metric|measurement|parameter|variable|signal|type|name).*");
  }

  /** Whether the name is like {@code value}, and so says nothing of what was measured. */
  public static boolean namesValue(String name) {
    return VALUES.contains(key(name));
  }

  public static boolean namesRowNumber(String name) {
    return name.equals("#") || ROW_NUMBERS.contains(key(name));
  }

  /** Whether the name is like {@code id} or {@code order_id}: its numbers measure nothing. */
  public static boolean namesIdentifier(String name) {
    return IDENTIFIERS.contains(lastWord(name))
        || key(name)
            .matches(
                ".*(seq|sequence|serial|part|product|article|order|item|lot|zip)(no|nr|num|number|code)");
  }

  private static String lastWord(String name) {
    List<String> words = words(name);
    return words.isEmpty() ? "" : words.get(words.size() - 1);
  }

  /** Whether the name is like {@code received}: its number may be the record's time. */
  public static boolean mayNameTime(String name) {
    return timeRank(name) > 0
        || key(name)
            .matches(
                "t|dt|tst|stamp|clock|when|(last)?(sent|seen|(creat|receiv|record|logg|updat|observ|measur)ed)");
  }

  /** Whether the name is like {@code uptime}, and not like the total {@code cpu_time}. */
  public static boolean namesClock(String name) {
    return lastWord(name).matches("stamp|timestamp|clock|uptime|at")
        || key(name)
            .matches("(device|sensor|unit|logger|gps|boot|server|host|receive|sample)time.*");
  }

  /** Whether the name is like {@code cycle_number}. */
  public static boolean namesCycle(String name) {
    return key(name).matches("(cycle|cycles|zyklus)(no|nr|num|number|index|count)?");
  }

  /** Whether the text is a unit of measurement, such as {@code hPa} or {@code [m/s]}. */
  public static boolean isUnit(String text) {
    return UNIT.matcher(text).matches();
  }

  /** Whether the name is like {@code tank-1/level}, and not like {@code flow m3/h}. */
  public static boolean beginsWithDevice(String name) {
    String quantity = name.substring(name.lastIndexOf('/') + 1);
    return name.lastIndexOf('/') > 0
        && quantity.matches("\\p{L}[\\p{L}\\p{N}_ -]{2,}.*")
        && !isUnit(quantity)
        && !name.matches(".*[(\\[][^)\\]]*/.*")
        && !quantity.matches("(?i)hour|day|year");
  }

  /** Whether the name is like {@code elapsed}: beside another time, it is a duration. */
  public static boolean mayNameDuration(String name) {
    return key(name).matches(".*elapsed.*|millis");
  }

  /** Whether the name is like {@code label}: its texts may be sources, or else classes of rows. */
  public static boolean mayNameSource(String name) {
    return key(name).matches("label|transaction|request|endpoint|operation|url|path");
  }
}
