package io.wasserwatch.format.json;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;

/** A file with one JSON record in each line. */
public record JsonLinesFile(TextFile file, Format format) implements FileDecoder {

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(format);
    try (Lines lines = file.lines()) {

      while (lines.advance()) {
        int start = RecordBytes.skipBlank(lines.buffer(), lines.start(), lines.end());
        if (lines.isTooLong()) {
          receiver.deadLetter(
              Limits.tooLong().letter(origin.atLine(lines.number()).source(), lines.copy()));
        } else if (start < lines.end() && !Json.opensComment(lines.buffer(), start, lines.end())) {
          decoder.text(
              lines.buffer(), lines.start(), lines.end(), origin.atLine(lines.number()), receiver);
        }
      }

      if (lines.isCutShort()) {
        receiver.deadLetter(origin.cutShort());
      }
    }
  }
}
