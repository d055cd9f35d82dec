package io.wasserwatch.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Names the moments of input that has no times. Its rows are read as the first seconds of 1970.
 *
 * @param first the number of the row or cycle at second 0
 */
public record RowNames(String noun, int first) {
  private static final String CLOCK = "(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?)";

  /** A moment, or two of one day, as {@link TimePhrases} and {@link Words} write them. */
  private static final Pattern MOMENT =
      Pattern.compile("(1970-(?:0[1-9]|1[0-2])-[0-3]\\d) " + CLOCK + "(?: to " + CLOCK + ")?");

  /** The alert with a summary that says by which row it was decided. */
  public JsonNode in(JsonNode alert) {
    long time = Instant.parse(alert.path("time").asText()).toEpochMilli();
    return alert
        .<ObjectNode>deepCopy()
        .put("summary", in(alert.path("summary").asText()) + " (by " + of(time) + ")");
  }

  /** The text with rows in place of its moments. */
  public String in(String text) {
    return MOMENT
        .matcher(text)
        .replaceAll(
            found -> {
              String rows = of(found, 2) + (found.group(3) == null ? "" : " to " + of(found, 3));
              // A line begins with its time, in a column.
              return found.start() == 0
                  ? rows + " ".repeat(Math.max(0, found.end() - rows.length()))
                  : rows;
            });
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
