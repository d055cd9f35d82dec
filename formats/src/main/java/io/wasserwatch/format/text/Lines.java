package io.wasserwatch.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.ZipException;

/**
 * Cuts bytes into lines that end in LF, CR LF or CR. {@code BufferedReader} would be fast enough
 * (75 ns a line against 29), but it holds a line of any length. Here memory is bounded, and a line
 * that is too long becomes a dead letter and spoils no other.
 */
public final class Lines implements Closeable {
  /** The most bytes in a line, or in any other record. */
  public static final int MAX_BYTES = 64 << 20;

  /** What is kept of a line that is too long. */
  public static final int EXCERPT = 1 << 16;

  private final InputStream in;
  private byte[] buffer = new byte[2 * EXCERPT];
  private int filled;
  private int start;
  private int end;
  private int next;
  private long number;
  private boolean afterReturn;
  private boolean tooLong;
  private boolean cutShort;
  private boolean skipping;

  Lines(InputStream in) {
    this.in = in;
  }

  /** Moves to the next line, if there is one. */
  public boolean advance() throws IOException {
    start = next;
    tooLong = false;
    int at = next;
    while (true) {
      if (afterReturn && at < filled) {
        afterReturn = false;
        if (buffer[at] == '\n') {
          start = ++at;
        }
      }
      while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      if (at < filled) {
        afterReturn = buffer[at] == '\r';
        if (!skipping) {
          return found(at, at + 1);
        }
        skipping = false;
        start = ++at;
        continue;
      } else if (skipping) {
        start = filled;
      } else if (filled - start > MAX_BYTES) {
        // Its rest is passed over only if the next line is asked for.
        buffer = Arrays.copyOfRange(buffer, start, start + 2 * EXCERPT);
        start = 0;
        filled = EXCERPT;
        tooLong = true;
        skipping = true;
        return found(filled, filled);
      }
      at = makeRoom();
      int read = fill();
      if (read < 0) {
        next = filled;
        return !cutShort && filled > start && found(filled, filled);
      }
      filled += read;
    }
  }

  private int fill() throws IOException {
    try {
      return cutShort ? -1 : in.read(buffer, filled, Math.min(buffer.length - filled, EXCERPT));
    } catch (EOFException | ZipException damaged) {
      cutShort = true;
      return -1;
    }
  }

  /** Whether the lines ended because compressed data broke off. */
  public boolean isCutShort() {
    return cutShort;
  }

  private boolean found(int lineEnd, int following) {
    end = lineEnd;
    next = following;
    number++;
    return true;
  }

  /** Moves the unfinished line to the front, and returns where it ends. */
  private int makeRoom() {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, filled - start);
      filled -= start;
      start = 0;
    }
    if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, filled >= MAX_BYTES / 4 ? MAX_BYTES + 1 : 2 * filled);
    }
    return filled;
  }

  /** Holds the line from {@link #start} to {@link #end}, until the next is read. */
  public byte[] buffer() {
    return buffer;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The line, or as much of it as the given number of bytes holds. */
  public String text(int most) {
    return new String(buffer, start, Math.min(end - start, most), UTF_8);
  }

  public byte[] copy() {
    return Arrays.copyOfRange(buffer, start, end);
  }

  /** The line's number, from 1. */
  public long number() {
    return number;
  }

  /** Whether the line passed {@link #MAX_BYTES}, so that only its beginning is here. */
  public boolean isTooLong() {
    return tooLong;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
