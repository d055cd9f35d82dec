package io.wasserwatch.format.json;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A file of JSON values that span lines. It is cut at brackets without being parsed, so that a list
 * of any length streams, and a broken element spoils no other.
 *
 * @param unwrap whether each element of an outermost list is a record of its own
 */
public record JsonDocumentFile(TextFile file, Format format, boolean unwrap)
    implements FileDecoder {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordSplitter splitter = new RecordSplitter(origin, receiver);
    try (InputStream in = file.utf8()) {
      byte[] block = new byte[Lines.EXCERPT];
      for (int size = in.read(block); size >= 0; size = in.read(block)) {
        for (int i = 0; i < size; i++) {
          splitter.take(block[i]);
        }
      }
      splitter.flush();
    }
  }

  private final class RecordSplitter {
    private final FileOrigin origin;
    private final Receiver receiver;
    private final RecordDecoder decoder;
    private byte[] record = new byte[Lines.EXCERPT];
    private long size;
    private long line = 1;
    private long firstLine;
    private long depth;
    private boolean inList;
    private boolean inComment;
    private boolean inString;
    private boolean escaped;

    RecordSplitter(FileOrigin origin, Receiver receiver) {
      this.origin = origin;
      this.receiver = receiver;
      decoder = origin.decoder(format);
    }

    void take(byte next) {
      if (inComment) {
        inComment = next != '\n' && next != '\r';
      } else if (inString) {
        keep(next);
        inString = next != '\n' && (escaped || next != '"');
        escaped = !escaped && next == '\\';
      } else if (depth > 0 || !passesBetween(next)) {
        keep(next);
        inString = next == '"';
        depth += next == '{' || next == '[' ? 1 : 0;
        if ((next == '}' || next == ']') && --depth <= 0) {
          flush();
        } else if (size <= 2 && Json.opensComment(record, 0, (int) size)) {
          inComment = true;
          size = 0;
        }
      }
      line += next == '\n' ? 1 : 0;
    }

    /** Whether the byte is one of those that stand between records. It ends any stray text. */
    private boolean passesBetween(byte next) {
      boolean bracket = unwrap && next == (inList ? ']' : '[');
      boolean isIndent = size == 0 && (next == ' ' || next == '\t');
      boolean between = bracket || isIndent || next == ',' || next == '\n' || next == '\r';
      inList ^= bracket;
      if (between || next == '{') {
        flush();
      }
      return between;
    }

    private void keep(byte next) {
      if (size == 0) {
        firstLine = line;
      } else if (size == record.length && size < Lines.MAX_BYTES) {
        record = Arrays.copyOf(record, 2 * record.length);
      }
      if (size < record.length) {
        record[(int) size] = next;
      }
      size++;
    }

    void flush() {
      if (size == 0) {
        return;
      }
      origin.atLine(firstLine);
      if (size > Lines.MAX_BYTES) {
        receiver.deadLetter(
            Limits.tooLong().letter(origin.source(), Arrays.copyOf(record, Lines.EXCERPT)));
      } else {
        decoder.text(record, 0, (int) size, origin, receiver);
      }
      size = 0;
      depth = 0;
    }
  }
}
