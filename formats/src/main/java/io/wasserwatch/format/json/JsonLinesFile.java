package io.wasserwatch.format.json;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;

/** A file with one JSON record in each line. */
public record JsonLinesFile(TextFile file, Format format) implements FileDecoder {

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(format);
    origin.eachLine(
        file,
        receiver,
        line -> {
          int start = RecordBytes.skipBlank(line.buffer(), line.start(), line.end());
          if (start < line.end() && !Json.opensComment(line.buffer(), start, line.end())) {
            origin.atLine(line.number());
            decoder.text(line.buffer(), line.start(), line.end(), origin, receiver);
          }
        });
  }
}
