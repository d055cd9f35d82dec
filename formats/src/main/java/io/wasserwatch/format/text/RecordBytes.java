package io.wasserwatch.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** Looks at the bytes of one record. */
public final class RecordBytes {
  private RecordBytes() {}

  /** The text, or null if the bytes are not UTF-8. */
  public static @Nullable String text(byte[] bytes, int from, int to) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException broken) {
      return null;
    }
  }

  /** Whether more than a stray few of the first bytes are control codes that text does not use. */
  public static boolean isBinary(byte[] bytes) {
    int length = Math.min(bytes.length, 4_096);
    int codes = 0;
    for (int i = 0; i < length; i++) {
      codes += bytes[i] >= 0 && bytes[i] < ' ' && "\t\n\r\33".indexOf(bytes[i]) < 0 ? 1 : 0;
    }
    return 25 * codes > length;
  }

  /** The place of the first byte that is neither white space nor a byte-order mark. */
  public static int skipBlank(byte[] bytes, int from, int to) {
    int at = from;
    if (to - at >= 3
        && bytes[at] == (byte) 0xEF
        && bytes[at + 1] == (byte) 0xBB
        && bytes[at + 2] == (byte) 0xBF) {
      at += 3;
    }
    while (at < to
        && (bytes[at] == ' ' || bytes[at] == '\t' || bytes[at] == '\n' || bytes[at] == '\r')) {
      at++;
    }
    return at;
  }
}
