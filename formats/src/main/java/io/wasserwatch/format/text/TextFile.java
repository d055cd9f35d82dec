package io.wasserwatch.format.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * A file that is read as UTF-8, whatever its compression and encoding.
 *
 * @param charset the name of the file's own encoding
 */
public record TextFile(String path, boolean gzip, String charset) implements Serializable {
  private static final int BUFFER = 1 << 16;
  private static final int SAMPLE = 4_096;
  private static final Charset LEGACY = Charset.forName("windows-1252");

  /** Looks at the file's first bytes. A byte-order mark wins over the declared encoding. */
  public static TextFile of(Path path, Charset declared) throws IOException {
    boolean gzip;
    try (InputStream in = Files.newInputStream(path)) {
      gzip = in.read() == 0x1F && in.read() == 0x8B;
    }
    TextFile file = new TextFile(path.toString(), gzip, declared.name());
    try (BOMInputStream in = withoutMark(file.bytes())) {
      String charset =
          in.hasBOM() ? in.getBOMCharsetName() : unmarked(file.start(), declared).name();
      return new TextFile(path.toString(), gzip, charset);
    }
  }

  /** UTF-16 without a mark shows in a zero byte beside each Latin letter or digit. */
  private static Charset unmarked(byte[] start, Charset declared) {
    int little = 0;
    int big = 0;
    for (int i = 0; i + 1 < start.length; i += 2) {
      little += start[i] > 0 && start[i + 1] == 0 ? 1 : 0;
      big += start[i] == 0 && start[i + 1] > 0 ? 1 : 0;
    }
    int most = start.length * 2 / 5;
    return little > most ? UTF_16LE : big > most ? UTF_16BE : declared;
  }

  private static BOMInputStream withoutMark(InputStream in) throws IOException {
    return BOMInputStream.builder()
        .setInputStream(in)
        .setByteOrderMarks(
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE)
        .get();
  }

  /** The content, unpacked but not decoded. */
  public InputStream bytes() throws IOException {
    InputStream in = Files.newInputStream(Path.of(path));
    try {
      return gzip ? new GZIPInputStream(in, BUFFER) : in;
    } catch (IOException damaged) {
      in.close();
      throw damaged;
    }
  }

  /** The first few thousand of {@link #bytes}. */
  public byte[] start() throws IOException {
    try (InputStream in = bytes()) {
      return in.readNBytes(SAMPLE);
    }
  }

  /** The content as UTF-8, without a byte-order mark. */
  public InputStream utf8() throws IOException {
    InputStream in = withoutMark(bytes());
    return charset.equals(UTF_8.name())
        ? in
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(in, Charset.forName(charset)))
            .setCharset(UTF_8)
            .get();
  }

  public Lines lines() throws IOException {
    return new Lines(utf8());
  }

  /** The first lines that are not blank: a thousand, or two million characters. */
  public List<String> head() throws IOException {
    List<String> head = new ArrayList<>();
    try (Lines lines = lines()) {
      int room = 2_000_000;
      while (head.size() < 1_000 && room > 0 && lines.advance()) {
        String line =
            decode(lines.buffer(), lines.start(), Math.min(lines.end(), lines.start() + 2_000_000));
        if (!line.isBlank()) {
          head.add(line);
          room -= line.length();
        }
      }
    }
    return head;
  }

  /** Reads a line as UTF-8, and bytes that are not as Windows-1252, the commonest code page. */
  public static String decode(byte[] bytes, int from, int to) {
    String text = Utf8.decode(bytes, from, to);
    if (text != null) {
      return text;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    CharsetDecoder utf8 = UTF_8.newDecoder();
    while (utf8.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, LEGACY));
    }
    return out.flip().toString();
  }
}
