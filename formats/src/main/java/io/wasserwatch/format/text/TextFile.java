package io.wasserwatch.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UnicodeBOMInputStream;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * A file that is read as UTF-8, whatever its compression and encoding.
 *
 * @param charset the name of the file's own encoding
 */
public record TextFile(String path, boolean gzip, String charset) implements Serializable {
  private static final int BUFFER = 1 << 16;
  private static final int START = 4_096;
  private static final int DETECTED_BYTES = 16 << 20;

  /**
   * Has juniversalchardet name the encoding. Its {@code ReaderFactory} would do so anew at each of
   * a file's several openings, and takes no gzip.
   *
   * @param declared the encoding if the file has no byte-order mark; null to have it detected
   */
  public static TextFile of(Path path, @Nullable String declared) throws IOException {
    boolean gzip;
    try (InputStream in = Files.newInputStream(path)) {
      gzip = in.read() == 0x1F && in.read() == 0x8B;
    }
    byte[] start =
        new TextFile(path.toString(), gzip, "").first(declared == null ? DETECTED_BYTES : START);
    String charset =
        declared == null
            ? UniversalDetector.detectCharset(new ByteArrayInputStream(start))
            : UniversalDetector.detectCharsetFromBOM(start);
    return new TextFile(
        path.toString(),
        gzip,
        requireNonNullElse(charset, requireNonNullElse(declared, "windows-1252")));
  }

  /** Whether the bytes are UTF-8 as they stand. */
  public boolean isUtf8() {
    return charset.equals(UTF_8.name()) || charset.equals("US-ASCII");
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
    return first(START);
  }

  private byte[] first(int count) throws IOException {
    ByteArrayOutputStream first = new ByteArrayOutputStream();
    try (InputStream in = bytes()) {
      IOUtils.copyLarge(in, first, 0, count);
    } catch (EOFException | ZipException cutShort) {
      if (first.size() == 0) {
        throw cutShort;
      }
    }
    return first.toByteArray();
  }

  /**
   * The content as UTF-8, without a byte-order mark. UTF-8 is passed through, so that a dead letter
   * has a damaged record's own bytes.
   */
  public InputStream utf8() throws IOException {
    InputStream in = new UnicodeBOMInputStream(new BufferedInputStream(bytes()));
    return isUtf8()
        ? in
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(in, charset))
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
        String line = lines.text(2_000_000);
        if (lines.isTooLong() && head.isEmpty() && !line.stripLeading().startsWith("[")) {
          throw new RunException(
              "more than "
                  + (Lines.MAX_BYTES >> 20)
                  + " MiB in the first line; write one record to a line");
        } else if (!line.isBlank()) {
          head.add(line);
          room -= lines.isTooLong() ? room : line.length();
        }
      }
    }
    return head;
  }
}
