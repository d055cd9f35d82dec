package io.wasserwatch.format.avro;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Quote;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds the schema of an Avro record on Kafka: by the id in its prefix, or in the given file. */
public final class AvroMessages {
  /** A zero byte and the schema's id. */
  public static final int PREFIX = 5;

  /**
   * A byte of 1 and the schema's GUID, which is also what the header {@code __value_schema_id}
   * holds.
   */
  private static final int GUID_PREFIX = 17;

  /** Two marker bytes and the schema's fingerprint, in Avro's single-object encoding. */
  private static final int SINGLE_OBJECT_PREFIX = 10;

  private static final Duration LONGEST_OUTAGE = Duration.ofMinutes(2);

  private final @Nullable Schema schema;
  private final @Nullable SchemaRegistry registry;

  public AvroMessages(InputSettings settings) {
    schema = settings.avroSchema() == null ? null : load(settings.avroSchema());
    registry =
        settings.schemaRegistry() == null
            ? null
            : new SchemaRegistry(settings.schemaRegistry(), LONGEST_OUTAGE);
    if (settings.format() == Format.AVRO && schema == null && registry == null) {
      throw new UsageException("--format avro needs --schema-registry or --avro-schema");
    }
  }

  /** The JSON of a schema that is given as a file or as JSON. */
  public static String schemaText(String given) {
    return load(given).toString();
  }

  private static Schema load(String given) {
    try {
      String json =
          given.strip().matches("(?s)[{\\[\"].*") ? given : Files.readString(Path.of(given));
      return SchemaRegistry.lenientParser().parse(json.replace("\uFEFF", ""));
    } catch (IOException unreadable) {
      throw new RunException(given + ": cannot be read; correct --avro-schema", unreadable);
    } catch (RuntimeException broken) {
      throw new UsageException(
          "--avro-schema holds no Avro schema: "
              + Quote.plain(String.valueOf(broken.getMessage()), 200));
    }
  }

  public static boolean hasPrefix(byte[] bytes) {
    return bytes.length >= PREFIX && bytes[0] == 0;
  }

  /** The length of the registry's prefix of either kind; 0 without one. */
  public static int prefixOf(byte[] bytes) {
    return hasPrefix(bytes)
        ? PREFIX
        : bytes.length >= GUID_PREFIX && bytes[0] == 1 ? GUID_PREFIX : 0;
  }

  /** Whether all records are Avro, with a prefix or without. */
  public boolean hasOneSchema() {
    return schema != null;
  }

  /** The record as a tree; null if what follows its prefix is JSON. */
  public @Nullable JsonNode read(byte[] bytes, String topic) {
    int prefix = prefixOf(bytes);
    if (bytes.length > Limits.BINARY_BYTES) {
      throw Limits.binaryTooLong();
    } else if (registry != null && prefix > 0) {
      ByteBuffer id = ByteBuffer.wrap(bytes);
      Schema found =
          registry.find(
              prefix == PREFIX ? id.getInt(1) : new UUID(id.getLong(1), id.getLong(9)), topic);
      return found == null ? null : AvroTree.read(found, bytes, prefix, bytes.length);
    } else if (schema != null) {
      return withSchema(schema, bytes);
    } else if (prefix == 0) {
      throw new Rejection(
          Cause.SYNTAX,
          "the Avro record has no registry's prefix; give its schema to --avro-schema");
    } else if (bytes.length > prefix && (bytes[prefix] == '{' || bytes[prefix] == '[')) {
      return null;
    }
    throw new Rejection(
        Cause.SYNTAX,
        "the record has a schema registry's prefix or header; give --schema-registry or --avro-schema");
  }

  /** A bare record may begin as a prefix does, so a prefix counts only if the rest then fits. */
  private static JsonNode withSchema(Schema schema, byte[] bytes) {
    boolean single =
        bytes.length >= SINGLE_OBJECT_PREFIX && bytes[0] == (byte) 0xC3 && bytes[1] == 1;
    if (single || prefixOf(bytes) == GUID_PREFIX || (hasPrefix(bytes) && bytes[1] == 0)) {
      try {
        return AvroTree.read(
            schema, bytes, single ? SINGLE_OBJECT_PREFIX : prefixOf(bytes), bytes.length);
      } catch (Rejection noPrefix) {
        // Read as a bare record below.
      }
    }
    return AvroTree.read(schema, bytes, 0, bytes.length);
  }
}
