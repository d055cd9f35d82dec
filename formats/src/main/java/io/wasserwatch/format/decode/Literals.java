package io.wasserwatch.format.decode;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.RepeatedHour;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.function.UnitFunction;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads the numbers and times that records hold as text, as the options say. */
public final class Literals {
  private final Numbers numbers;
  private final ZoneId zone;
  private final boolean readsTruths;
  private final RepeatedHour repeatedHour = new RepeatedHour();
  private final @Nullable DateOrder dateOrder;

  Literals(InputSettings settings) {
    numbers = settings.numbers();
    zone = settings.zone();
    readsTruths = !settings.valueFields().isEmpty();
    dateOrder = settings.dateOrder();
  }

  /** The zone of times that state none. */
  ZoneId zone() {
    return zone;
  }

  /** A number written as text; NaN if it is a marker of a missing value. */
  public double number(String text) {
    String bare = text.strip();
    double value = Numbers.parse(bare);
    return Double.isNaN(value) ? word(bare) : value;
  }

  /** The same for a value of JSON. */
  public double number(JsonNode node) {
    if (node.isContainerNode()) {
      throw new Rejection(Cause.VALUE, "a sample must be a number, not a list or an object");
    }
    return node.isNumber() ? node.asDouble() : number(node.asText());
  }

  /**
   * A value that is no number: NaN for a marker, and under {@code --value-field} 1 or 0 for true or
   * false.
   */
  public double word(String text) {
    if (numbers.isMissing(text)) {
      return Double.NaN;
    } else if (readsTruths && text.matches("(?i)true|on|yes|false|off|no")) {
      return text.matches("(?i)true|on|yes") ? 1 : 0;
    }
    throw notANumber(text);
  }

  public RepeatedHour repeatedHour() {
    return repeatedHour;
  }

  boolean isMarker(double value) {
    return numbers.isMissing(value);
  }

  public static Rejection notANumber(String text) {
    return new Rejection(
        Cause.VALUE,
        Quote.of(text) + " is not a number; if it marks a missing value, give it to --missing");
  }

  public long time(JsonNode node) {
    return node.isIntegralNumber() && node.canConvertToLong()
        ? Times.ofEpoch(node.asLong())
        : time(node.asText());
  }

  /** A time written as text. */
  public long time(String text) {
    try {
      long time = Times.parse(text.strip(), dateOrder, zone);
      if (!(zone instanceof ZoneOffset)
          && time != Times.parse(text.strip(), dateOrder, RepeatedHour.NOWHERE)) {
        repeatedHour.note(time, zone);
      }
      return time;
    } catch (IllegalArgumentException unclear) {
      throw new Rejection(Cause.TIME, Quote.of(text) + " " + unclear.getMessage());
    }
  }

  /** Also refuses a value that is there, and too large. */
  boolean isMissing(double value) {
    if (isMarker(value)) {
      return true;
    } else if (Double.isInfinite(value)) {
      throw new Rejection(Cause.VALUE, "a value is infinite");
    } else if (Math.abs(value) > UnitFunction.MAX_MAGNITUDE) {
      throw new Rejection(
          Cause.LIMIT, "the value " + value + " is beyond ±" + UnitFunction.MAX_MAGNITUDE);
    }
    return false;
  }
}
