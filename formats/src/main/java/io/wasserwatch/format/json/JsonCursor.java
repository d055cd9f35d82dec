package io.wasserwatch.format.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.randelshofer.fastdoubleparser.JsonDoubleParser;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.Times;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The tokenizer of {@link NativeScanner}. It steps through JSON bytes that have no escapes, and no
 * white space but the space. It reads eight bytes at a time as one word (SWAR), which avoids most
 * branches.
 */
final class JsonCursor {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int LONGEST_NUMBER = 40;

  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(Long.BYTES + 1).toArray();

  /** Times a byte's value, a word of eight such bytes. */
  private static final long EACH = 0x0101010101010101L;

  private byte[] text = {};
  private int at;
  private int end;

  /** A field's name of up to six ASCII letters. In its quotes it is compared as one word. */
  record Key(long word, long mask, int length) {
    static Key of(String name) {
      byte[] quoted = ('"' + name + '"').getBytes(US_ASCII);
      long word = wordAt(Arrays.copyOf(quoted, Long.BYTES), 0);
      return new Key(word, -1L >>> (Long.SIZE - Byte.SIZE * quoted.length), quoted.length);
    }
  }

  /** Eight bytes, the first lowest. */
  static long wordAt(byte[] bytes, int place) {
    return (long) WORDS.get(bytes, place);
  }

  /** Takes at least eight bytes. */
  void start(byte[] bytes, int from, int to) {
    text = bytes;
    at = from;
    end = to;
  }

  boolean isAtEnd() {
    return at == end || RecordBytes.skipBlank(text, at, end) == end;
  }

  /** Passes a character and the spaces around it, if it comes next. */
  boolean take(char wanted) {
    if (!skip(wanted) && !(skipSpaces() && skip(wanted))) {
      return false;
    }
    skipSpaces();
    return true;
  }

  /** Passes a field's name and its colon, if they come next. */
  boolean take(Key key) {
    if ((word(at) & key.mask()) != key.word() || !comes(at + key.length(), ':')) {
      return false;
    }
    at += key.length() + 1;
    skipSpaces();
    return true;
  }

  /** A string as a name; null if it is none. */
  NameCache.@Nullable Name name(NameCache names) {
    int start = at + 1;
    return skipString() ? names.find(text, start, at - 1) : null;
  }

  /** An epoch number or an ISO time, in milliseconds; else {@link Times#NONE}. */
  long time(ZoneId zone) {
    int start = at;
    if (comes(start, '"')) {
      return skipString()
          ? Times.ofIso(
              new String(text, start + 1, at - start - 2, StandardCharsets.ISO_8859_1), zone)
          : Times.NONE;
    }
    int next = start;
    long number = 0;
    for (int count = Long.BYTES; count == Long.BYTES; next += count) {
      long word = word(next);
      count = digitsIn(word);
      number = count == 0 ? number : number * POWERS_OF_TEN[count] + decimal(word, count);
    }
    if (next > start
        && next - start <= 19
        && number >= 0
        && text[start] != '0'
        && !comes(next, '.')) {
      at = next;
      return Times.ofEpoch(number);
    }
    double fractional = number();
    return Math.abs(fractional) < Times.SECONDS_BELOW ? Times.ofEpoch(fractional) : Times.NONE;
  }

  /**
   * A number; else NaN. With up to seven digits on each side of the point, it is the quotient of
   * two exact doubles, and so correctly rounded.
   */
  double number() {
    boolean negative = comes(at, '-');
    int next = negative ? at + 1 : at;
    long word = word(next);
    int whole = digitsIn(word);
    if (whole % Long.BYTES == 0 || (whole > 1 && (byte) word == '0')) {
      return anyNumber();
    }
    long digits = decimal(word, whole);
    byte after = (byte) (word >>> (Byte.SIZE * whole));
    int decimals = 0;
    next += whole;
    if (after == '.') {
      word = word(next + 1);
      decimals = digitsIn(word);
      if (decimals % Long.BYTES == 0) {
        return anyNumber();
      }
      digits = digits * POWERS_OF_TEN[decimals] + decimal(word, decimals);
      after = (byte) (word >>> (Byte.SIZE * decimals));
      next += 1 + decimals;
    }
    if (after == 'e' || after == 'E') {
      return anyNumber();
    }
    at = next;
    double size = (double) digits / (double) POWERS_OF_TEN[decimals];
    return negative ? -size : size;
  }

  /** Checks JSON's grammar here, since the library also takes {@code .5} and {@code 05}. */
  private double anyNumber() {
    int start = at;
    skip('-');
    boolean wellFormed = skip('0') || skipDigits();
    if (skip('.')) {
      wellFormed &= skipDigits();
    }
    if (skip('e') || skip('E')) {
      at += comes(at, '-') || comes(at, '+') ? 1 : 0;
      wellFormed &= skipDigits();
    }
    return wellFormed && at - start <= LONGEST_NUMBER
        ? JsonDoubleParser.parseDouble(text, start, at - start)
        : Double.NaN;
  }

  private boolean skipDigits() {
    int start = at;
    for (int count = Long.BYTES; count == Long.BYTES; at += count) {
      count = digitsIn(word(at));
    }
    return at > start;
  }

  /** The digits that a word begins with. */
  private static int digitsIn(long word) {
    long values = word ^ ('0' * EACH);
    return bytesBefore((values + 0x76 * EACH) | values);
  }

  /**
   * A word's first digits as a number: they join into pairs, those into fours, and those into one.
   */
  private static long decimal(long word, int digits) {
    long eight = (word & (0x0F * EACH)) << (Long.SIZE - Byte.SIZE * digits);
    long pairs = (eight * 10 + (eight >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  private boolean skipString() {
    if (!skip('"')) {
      return false;
    }
    int next = at;
    for (int count = Long.BYTES; count == Long.BYTES; next += count) {
      long word = word(next);
      count =
          bytesBefore(
              below(word ^ ('"' * EACH), 1) | below(word ^ ('\\' * EACH), 1) | below(word, ' '));
    }
    at = next;
    return skip('"');
  }

  /** Flags the first byte that is below a limit, and perhaps later ones that are not. */
  private static long below(long word, int limit) {
    return (word - limit * EACH) & ~word;
  }

  /** The bytes before the first that is flagged by its top bit; eight if none is. */
  private static int bytesBefore(long flags) {
    return Long.numberOfTrailingZeros(flags & (0x80 * EACH)) >>> 3;
  }

  /** The eight bytes from a place, with zeros past the end. */
  private long word(int place) {
    int lacking = place + Long.BYTES - end;
    if (lacking <= 0) {
      return wordAt(text, place);
    }
    return lacking == Long.BYTES ? 0 : wordAt(text, end - Long.BYTES) >>> (Byte.SIZE * lacking);
  }

  private boolean skipSpaces() {
    if (!skip(' ')) {
      return false;
    }
    while (comes(at, ' ')) {
      at++;
    }
    return true;
  }

  private boolean skip(char wanted) {
    if (!comes(at, wanted)) {
      return false;
    }
    at++;
    return true;
  }

  private boolean comes(int place, char wanted) {
    return place < end && text[place] == wanted;
  }
}
