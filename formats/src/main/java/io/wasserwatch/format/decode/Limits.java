package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Quote;
import java.text.Normalizer;
import java.util.Locale;

/** What one record may hold. Past a limit, it is a dead letter. */
public final class Limits {
  public static final int SAMPLES = 2_000_000;
  public static final int OBSERVATIONS = 500_000;

  /** Values of any type: enough for the x and y of the longest curve. */
  public static final int VALUES = 2 * SAMPLES + 100_000;

  /** Protobuf and Avro, whose decoded form is many times their size. */
  public static final int BINARY_BYTES = 16 << 20;

  /** The names of all of a record's observations together, which may share one long prefix. */
  static final int ALL_NAMES = 64_000_000;

  /** Columns of a table, fields of an object, or tags of a line. */
  public static final int COLUMNS = 100_000;

  public static final int NESTING = 64;

  /** At up to six bytes a character, within what {@code DataOutput.writeUTF} takes. */
  public static final int NAME = 4_096;

  private Limits() {}

  public static Rejection passed(int limit, String of) {
    return new Rejection(Cause.LIMIT, String.format(Locale.ROOT, "more than %,d %s", limit, of));
  }

  public static Rejection tooLong() {
    return passed(Lines.MAX_BYTES >> 20, "MiB in one record");
  }

  public static Rejection binaryTooLong() {
    return passed(BINARY_BYTES >> 20, "MiB in one binary record");
  }

  /**
   * Refuses a name that is too long, or that UTF-8 could not carry to an alert.
   *
   * @return the name with its accents composed, so that names which look alike are equal
   */
  public static String checkName(String name) {
    boolean plain = true;
    requireShort(name);
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
        throw new Rejection(Cause.STREAM, "the name " + Quote.of(name) + " is not valid Unicode");
      }
      plain &= c < 0x300;
      i += Character.charCount(c);
    }
    // A few characters become several when they are normalised.
    return plain ? name : requireShort(Normalizer.normalize(name, Normalizer.Form.NFC));
  }

  private static String requireShort(String name) {
    if (name.length() > NAME && name.codePointCount(0, name.length()) > NAME) {
      throw passed(NAME, "characters in a name");
    }
    return name;
  }

  static void requireSamples(double[] samples) {
    if (samples.length == 0) {
      throw new Rejection(Cause.VALUE, "no samples: the list is empty");
    } else if (samples.length > SAMPLES) {
      throw passed(SAMPLES, "samples in one record");
    }
  }
}
