package io.wasserwatch.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Figures;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Names the moments and durations of input that has no times. Its rows are read as the first
 * seconds of 1970.
 *
 * @param first the number of the row or cycle at second 0
 */
public record RowNames(String noun, int first) {
  private static final String CLOCK = "(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?)";

  /** A moment, or two of one day, as {@link TimePhrases} and {@link Words} write them. */
  private static final Pattern MOMENT =
      Pattern.compile("(1970-(?:0[1-9]|1[0-2])-[0-3]\\d) " + CLOCK + "(?: to " + CLOCK + ")?");

  /** Such as {@code after 2m 5s}. */
  private static final Pattern DURATION =
      Pattern.compile(
          "\\b(after|for|every|in about|the last) (\\d{1,9}[dhms](?: \\d\\d?[hms])?)\\b(?: \\d+ms)?");

  /** A trend's slope. */
  private static final Pattern RATE =
      Pattern.compile("by (\\d+(?:\\.\\d+)?(?:e-?\\d+)?) per (second|minute|hour|day)\\b");

  /** The alert with a summary that says by which row it was decided. */
  public JsonNode in(JsonNode alert) {
    long time = Instant.parse(alert.path("time").asText()).toEpochMilli();
    return alert
        .<ObjectNode>deepCopy()
        .put("summary", in(alert.path("summary").asText()) + " (by " + of(time) + ")");
  }

  /** The text with rows in place of its moments, durations and rates. */
  public String in(String text) {
    String counted =
        DURATION.matcher(text).replaceAll(found -> found.group(1) + " " + count(found.group(2)));
    return MOMENT
        .matcher(RATE.matcher(counted).replaceAll(this::perRow))
        .replaceAll(
            found -> {
              String rows = of(found, 2) + (found.group(3) == null ? "" : " to " + of(found, 3));
              // A line begins with its time, in a column.
              return found.start() == 0
                  ? rows + " ".repeat(Math.max(0, found.end() - rows.length()))
                  : rows;
            });
  }

  private String count(String duration) {
    long rows = 0;
    for (String part : duration.split(" ", -1)) {
      int unit = part.length() - 1;
      rows += Long.parseLong(part, 0, unit, 10) * secondsIn(part.charAt(unit));
    }
    return rows + " " + noun + (rows == 1 ? "" : "s");
  }

  private String perRow(MatchResult rate) {
    return "by "
        + Figures.of(Double.parseDouble(rate.group(1)) / secondsIn(rate.group(2).charAt(0)))
        + " per "
        + noun;
  }

  private static long secondsIn(char unit) {
    return switch (unit) {
      case 'd' -> 86_400;
      case 'h' -> 3_600;
      case 'm' -> 60;
      default -> 1;
    };
  }

  private String of(MatchResult found, int clock) {
    try {
      return of(
          LocalDateTime.parse(found.group(1) + "T" + found.group(clock))
              .toInstant(ZoneOffset.UTC)
              .toEpochMilli());
    } catch (DateTimeException partOfAName) {
      return found.group(1) + " " + found.group(clock);
    }
  }

  private String of(long millis) {
    return noun + " " + (millis / 1_000 + first);
  }
}
