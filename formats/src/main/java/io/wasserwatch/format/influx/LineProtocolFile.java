package io.wasserwatch.format.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** A file of line protocol. */
public record LineProtocolFile(TextFile file) implements FileDecoder {
  private static final int MOST_JOINED_LINES = 100;

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(Format.INFLUX);
    Consumer<Line> points =
        point ->
            decoder.text(point.bytes, 0, point.bytes.length, origin.atLine(point.number), receiver);
    Deque<Line> pending = new ArrayDeque<>();
    origin.eachLine(
        file,
        receiver,
        line -> {
          pending.add(new Line(line.number(), line.copy()));
          drain(pending, line.end() - line.start() > Lines.EXCERPT ? 0 : MOST_JOINED_LINES, points);
        });
    drain(pending, 0, points);
  }

  /**
   * Decodes the waiting lines of line protocol. A string may hold line ends, so a line with an open
   * string waits for its close. If that never comes, the line is broken, and only that line.
   */
  private static void drain(Deque<Line> pending, int mayWait, Consumer<Line> points) {
    while (!pending.isEmpty()) {
      int span = linesOfPoint(pending);
      if (span == 0 && pending.size() < mayWait) {
        return;
      }
      Line first = pending.remove();
      ByteArrayOutputStream point = new ByteArrayOutputStream();
      point.writeBytes(first.bytes());
      for (int i = 1; i < span; i++) {
        point.write('\n');
        point.writeBytes(pending.remove().bytes());
      }
      byte[] bytes = point.toByteArray();
      int start = RecordBytes.skipBlank(bytes, 0, bytes.length);
      if (start < bytes.length && bytes[start] != '#') {
        points.accept(new Line(first.number(), bytes));
      }
    }
  }

  /** The number of lines that the first point takes; 0 if its string is still open. */
  private static int linesOfPoint(Deque<Line> pending) {
    StringBuilder text = new StringBuilder();
    int span = 0;
    for (Line line : pending) {
      String more = new String(line.bytes(), UTF_8);
      if (++span > 1 && LineProtocol.resembles(more)) {
        return 1;
      } else if (!LineProtocol.isUnfinished(text.append(more).append('\n').toString())) {
        return span;
      }
    }
    return 0;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Line(long number, byte[] bytes) {}
}
