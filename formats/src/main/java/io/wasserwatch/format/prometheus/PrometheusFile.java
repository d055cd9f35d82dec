package io.wasserwatch.format.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** A file of one scrape or more. The next begins where a series comes again. */
public record PrometheusFile(TextFile file) implements FileDecoder {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(Format.PROMETHEUS);
    Set<String> series = new HashSet<>();
    ByteArrayOutputStream scrape = new ByteArrayOutputStream();
    try (Lines lines = file.lines()) {
      long first = 1;
      for (boolean more = true; more; ) {
        more = lines.advance();
        String line = more ? new String(lines.copy(), UTF_8) : "";
        int end = line.contains("{") ? line.lastIndexOf('}') : line.indexOf(' ');
        String own = line.substring(0, Math.max(0, end));
        boolean comesAgain = !line.startsWith("#") && !own.isEmpty() && !series.add(own);
        if (!more || comesAgain || scrape.size() > Lines.MAX_BYTES / 2) {
          decoder.text(scrape.toByteArray(), 0, scrape.size(), origin.atLine(first), receiver);
          scrape.reset();
          series = new HashSet<>(Set.of(own));
          first = lines.number();
        }
        scrape.writeBytes((line + "\n").getBytes(UTF_8));
      }
      if (lines.isCutShort()) {
        throw new EOFException();
      }
    }
  }
}
