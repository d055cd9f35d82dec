package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Reads the numbers and times that records hold as text, as the options say. */
public final class Literals {
  private final Numbers numbers;
  private final ZoneId zone;
  private final @Nullable DateOrder dateOrder;

  Literals(InputSettings settings) {
    numbers = settings.numbers();
    zone = settings.zone();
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
    if (Double.isNaN(value) && !numbers.isMissing(bare)) {
      throw notANumber(bare);
    }
    return value;
  }

  public boolean isMarker(String text) {
    return numbers.isMissing(text);
  }

  boolean isMarker(double value) {
    return numbers.isMissing(value);
  }

  public static Rejection notANumber(String text) {
    return new Rejection(
        Cause.VALUE,
        Quote.of(text) + " is not a number; if it marks a missing value, give it to --missing");
  }

  /** A time written as text. */
  public long time(String text) {
    try {
      return Times.parse(text.strip(), dateOrder, zone);
    } catch (IllegalArgumentException unclear) {
      throw new Rejection(Cause.TIME, Quote.of(text) + " " + unclear.getMessage());
    }
  }
}
