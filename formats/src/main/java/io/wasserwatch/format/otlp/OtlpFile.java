package io.wasserwatch.format.otlp;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.TextFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * A file of OTLP metrics in protobuf.
 *
 * @param framed whether four bytes of length stand before each message, as the Collector writes
 */
public record OtlpFile(TextFile file, boolean framed) implements FileDecoder {
  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(Format.OTLP);
    try (InputStream in = new BufferedInputStream(file.bytes())) {
      if (!framed) {
        decoder.any(in.readNBytes(Limits.BINARY_BYTES + 1), origin.atNextRecord(), receiver);
        return;
      }
      for (byte[] prefix = in.readNBytes(4); prefix.length > 0; prefix = in.readNBytes(4)) {
        int length = prefix.length < 4 ? -1 : ByteBuffer.wrap(prefix).getInt();
        if (length < 0 || length > Lines.MAX_BYTES) {
          throw new EOFException();
        }
        decoder.any(in.readNBytes(length), origin.atNextRecord(), receiver);
      }
    }
  }
}
