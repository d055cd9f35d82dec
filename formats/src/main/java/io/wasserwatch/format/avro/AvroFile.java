package io.wasserwatch.format.avro;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.text.TextFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;

/** An Avro container file, which carries its own schema. */
public record AvroFile(TextFile file) implements FileDecoder {
  public static boolean resembles(byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1).startsWith("Obj\1");
  }

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    RecordDecoder decoder = origin.decoder(Format.AUTO);
    try (InputStream in = file.bytes()) {
      DataFileStream<JsonNode> records = guarded(() -> new DataFileStream<>(in, new Trees()));
      while (guarded(records::hasNext)) {
        decoder.tree(guarded(records::next), origin.atNextRecord(), receiver);
      }
    }
  }

  /** Avro reports damage in many ways, and allocates whatever size a damaged block claims. */
  private static <T> T guarded(Callable<T> step) throws EOFException {
    try {
      return step.call();
    } catch (Exception | OutOfMemoryError damaged) {
      throw new EOFException(damaged.toString());
    } catch (NoClassDefFoundError noCodec) {
      throw new RunException("its Avro compression cannot be read; write it with deflate", noCodec);
    }
  }

  private static final class Trees implements DatumReader<JsonNode> {
    private Schema schema = Schema.create(Schema.Type.NULL);

    @Override
    public void setSchema(Schema schema) {
      this.schema = schema;
    }

    @Override
    public JsonNode read(JsonNode reuse, Decoder in) throws IOException {
      return AvroTree.read(schema, in, Limits.BINARY_BYTES);
    }
  }
}
