package io.wasserwatch.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.text.Times;
import java.io.EOFException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads an Avro value as a JSON tree, with decimals as numbers and timestamps as ISO 8601. Avro's
 * generic reader allocates whatever length a record claims, so this one walks the schema itself.
 */
final class AvroTree {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Decoder in;
  private final int mostBytes;
  private int values;

  private AvroTree(Decoder in, int mostBytes) {
    this.in = in;
    this.mostBytes = mostBytes;
  }

  /** Reads a value that fills the bytes exactly. */
  static JsonNode read(Schema schema, byte[] bytes, int from, int to) {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, from, to - from, null);
    try {
      JsonNode tree = read(schema, in, to - from);
      if (!in.isEnd()) {
        throw misfit("bytes are left over");
      }
      return tree;
    } catch (IOException | AvroRuntimeException broken) {
      throw misfit(broken instanceof EOFException ? "it ends too early" : "a number is broken");
    }
  }

  /** Reads the next value, in which no string is longer than the given number of bytes. */
  static JsonNode read(Schema schema, Decoder in, int mostBytes) throws IOException {
    return new AvroTree(in, mostBytes).value(schema, 0);
  }

  private JsonNode value(Schema schema, int depth) throws IOException {
    if (depth > Limits.NESTING) {
      throw Limits.passed(Limits.NESTING, "levels of nesting");
    } else if (++values > Limits.VALUES) {
      throw Limits.passed(Limits.VALUES, "values in one record");
    }
    return switch (schema.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.readBoolean());
      case INT, LONG -> whole(in.readLong(), schema.getLogicalType());
      // The decimal that was written, not its nearest float widened.
      case FLOAT -> NODES.numberNode(Double.parseDouble(Float.toString(in.readFloat())));
      case DOUBLE -> NODES.numberNode(in.readDouble());
      case STRING -> NODES.textNode(string());
      case BYTES -> binary(bytes(in.readLong()), schema);
      case FIXED -> binary(bytes(schema.getFixedSize()), schema);
      case ENUM -> NODES.textNode(choose(schema.getEnumSymbols()));
      case UNION -> value(choose(schema.getTypes()), depth);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
      case RECORD -> {
        ObjectNode record = NODES.objectNode();
        for (Schema.Field field : schema.getFields()) {
          record.set(field.name(), value(field.schema(), depth + 1));
        }
        yield record;
      }
    };
  }

  private JsonNode array(Schema items, int depth) throws IOException {
    ArrayNode array = NODES.arrayNode();
    for (long left = block(); left > 0; left = left == 1 ? block() : left - 1) {
      array.add(value(items, depth));
    }
    return array;
  }

  private JsonNode map(Schema entries, int depth) throws IOException {
    ObjectNode map = NODES.objectNode();
    for (long left = block(); left > 0; left = left == 1 ? block() : left - 1) {
      map.set(string(), value(entries, depth));
    }
    return map;
  }

  /** The number of items in the next block. A negative one is followed by the block's size. */
  private long block() throws IOException {
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
    }
    return count < 0 ? -count : count;
  }

  private <T> T choose(List<T> choices) throws IOException {
    long index = in.readLong();
    if (index < 0 || index >= choices.size()) {
      throw misfit("it chooses a branch that is not there");
    }
    return choices.get((int) index);
  }

  private String string() throws IOException {
    return new String(bytes(in.readLong()), UTF_8);
  }

  private byte[] bytes(long length) throws IOException {
    if (length < 0 || length > mostBytes) {
      throw misfit("a length is wrong");
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return bytes;
  }

  private static JsonNode binary(byte[] bytes, Schema schema) {
    return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
            && bytes.length > 0
            && bytes.length < 100
        ? Json.decimalNode(bytes, decimal.getScale())
        : NODES.textNode(HexFormat.of().formatHex(bytes));
  }

  private static JsonNode whole(long number, @Nullable LogicalType type) {
    return switch (type == null ? "" : type.getName()) {
      case "timestamp-millis" -> Json.timeNode(number);
      case "timestamp-micros" -> Json.timeNode(Math.floorDiv(number, 1_000L));
      case "timestamp-nanos" -> Json.timeNode(Math.floorDiv(number, 1_000_000L));
      case "date" -> Json.timeNode(number * Times.DAY);
      default -> NODES.numberNode(number);
    };
  }

  private static Rejection misfit(String how) {
    return new Rejection(Cause.SYNTAX, "the record does not fit its Avro schema: " + how);
  }
}
