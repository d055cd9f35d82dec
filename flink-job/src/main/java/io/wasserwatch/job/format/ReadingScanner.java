package io.wasserwatch.job.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.randelshofer.fastdoubleparser.JsonDoubleParser;
import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.format.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for the commonest record: a native reading with no escapes and no other fields. It
 * declines all else, broken records too, and {@link NativeRecord} has the last word on those.
 */
final class ReadingScanner {
  private static final byte[] STREAM = key("stream");
  private static final byte[] TIME = key("time");
  private static final byte[] VALUE = key("value");
  private static final byte[] GROUP = key("group");
  private static final int LONGEST_NUMBER = 40;

  private final Gatherer gatherer;
  private final NameCache names;
  private byte[] text = {};
  private int at;
  private int end;

  ReadingScanner(Gatherer gatherer) {
    this.gatherer = gatherer;
    names = new NameCache(gatherer);
  }

  private static byte[] key(String name) {
    return ('"' + name + '"').getBytes(US_ASCII);
  }

  /** Whether the record was such a reading, and has been handed over. */
  boolean read(byte[] bytes, int from, int to, Origin origin, Receiver receiver) {
    text = bytes;
    at = from;
    end = to;
    NameCache.Name stream = null;
    String group = "";
    long time = origin.time();
    double value = Double.NaN;
    if (!take('{')) {
      return false;
    }
    do {
      skipSpaces();
      if (takeKey(STREAM)) {
        stream = name();
        if (stream == null) {
          return false;
        }
      } else if (takeKey(TIME)) {
        time = time();
        if (time == Times.NONE) {
          return false;
        }
      } else if (takeKey(VALUE)) {
        value = number();
        if (Double.isNaN(value)) {
          return false;
        }
      } else {
        NameCache.Name name = takeKey(GROUP) ? name() : null;
        if (name == null) {
          return false;
        }
        group = name.text();
      }
    } while (take(','));
    if (!take('}')
        || Utf8.skipBlank(text, at, end) < end
        || stream == null
        || Double.isNaN(value)) {
      return false;
    }
    return stream.plain()
        ? handOver(stream.text(), group, time, value, receiver)
        : gather(stream.text(), group, time, value, receiver);
  }

  private boolean gather(String stream, String group, long time, double value, Receiver receiver) {
    try {
      gatherer.reading(stream, group, time, value);
    } catch (Rejection unusable) {
      return false;
    }
    return gatherer.finish(receiver) == null;
  }

  private boolean handOver(
      String stream, String group, long time, double value, Receiver receiver) {
    Observation reading;
    try {
      gatherer.checkTime(time);
      reading = gatherer.readingOf(stream, group, time, value);
    } catch (Rejection unusable) {
      return false;
    }
    receiver.record(List.of(reading));
    return true;
  }

  private void skipSpaces() {
    while (at < end && text[at] == ' ') {
      at++;
    }
  }

  private boolean take(char wanted) {
    skipSpaces();
    return skip(wanted);
  }

  private boolean skip(char wanted) {
    if (at < end && text[at] == wanted) {
      at++;
      return true;
    }
    return false;
  }

  private boolean takeKey(byte[] key) {
    if (end - at <= key.length || text[at + key.length] != ':') {
      return false;
    }
    for (int i = 0; i < key.length; i++) {
      if (text[at + i] != key[i]) {
        return false;
      }
    }
    at += key.length + 1;
    skipSpaces();
    return true;
  }

  /** Passes a string without escapes, and returns where its content starts; else −1. */
  private int string() {
    if (!take('"')) {
      return -1;
    }
    for (int i = at; i < end && text[i] != '\\' && (text[i] & 0xFF) >= ' '; i++) {
      if (text[i] == '"') {
        int start = at;
        at = i + 1;
        return start;
      }
    }
    return -1;
  }

  private NameCache.@Nullable Name name() {
    int start = string();
    return start < 0 ? null : names.find(text, start, at - 1);
  }

  private long time() {
    if (at < end && text[at] == '"') {
      int start = string();
      return start < 0 ? Times.NONE : Times.ofIso(text, start, at - 1, gatherer.zone());
    }
    int i = at;
    long number = 0;
    while (isDigit(i)) {
      number = number * 10 + (text[i++] - '0');
    }
    if (i == at || i == end || i - at > 19 || number < 0 || text[at] == '0' || text[i] == '.') {
      double fractional = number();
      return Math.abs(fractional) < Times.SECONDS_BELOW ? Times.ofEpoch(fractional) : Times.NONE;
    }
    at = i;
    return Times.ofEpoch(number);
  }

  private boolean isDigit(int place) {
    return place < end && text[place] >= '0' && text[place] <= '9';
  }

  /** Checks JSON's grammar here, since the library also takes {@code .5} and {@code 05}. */
  private double number() {
    int start = at;
    skip('-');
    boolean wellFormed = skip('0') || skipDigits();
    if (skip('.')) {
      wellFormed &= skipDigits();
    }
    if (skip('e') || skip('E')) {
      wellFormed &= (skip('-') || skip('+') || isDigit(at)) && skipDigits();
    }
    return wellFormed && at - start <= LONGEST_NUMBER
        ? JsonDoubleParser.parseDouble(text, start, at - start)
        : Double.NaN;
  }

  private boolean skipDigits() {
    int start = at;
    while (isDigit(at)) {
      at++;
    }
    return at > start;
  }
}
