package io.wasserwatch.job.format;

import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.text.Lines;
import io.wasserwatch.job.format.text.Quote;
import java.util.Locale;

/** What one record may hold. Past a limit, it is a dead letter. */
final class Limits {
  static final int SAMPLES = 2_000_000;
  static final int STREAMS = 100_000;
  static final int NESTING = 64;

  /** At three bytes a character, well within what {@code DataOutput.writeUTF} takes. */
  static final int NAME = 4_096;

  private Limits() {}

  static Rejection passed(int limit, String of) {
    return new Rejection(Cause.LIMIT, String.format(Locale.ROOT, "more than %,d %s", limit, of));
  }

  static Rejection tooLong() {
    return passed(Lines.MAX_BYTES >> 20, "MiB in one record");
  }

  /** Refuses a name that is too long, or that UTF-8 could not carry to an alert. */
  static void checkName(String name) {
    if (name.length() > NAME && name.codePointCount(0, name.length()) > NAME) {
      throw passed(NAME, "characters in a name");
    }
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
        throw new Rejection(Cause.STREAM, "the name " + Quote.of(name) + " is not valid Unicode");
      }
      i += Character.charCount(c);
    }
  }
}
