package io.wasserwatch.format.connect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.util.Base64;

/** Kafka Connect's JSON envelope, whose schema says how decimals and times are written. */
public final class ConnectEnvelope {
  private static final int LONGEST_DECIMAL = 200;

  private ConnectEnvelope() {}

  public static boolean resembles(JsonNode record) {
    return record.size() == 2 && record.has("schema") && record.has("payload");
  }

  /** The payload, with decimals as numbers and times as ISO 8601. */
  public static JsonNode open(JsonNode record) {
    if (!resembles(record)) {
      throw new Rejection(
          Cause.SYNTAX, "a Kafka Connect envelope has exactly \"schema\" and \"payload\"");
    }
    return plain(record.path("payload"), record.path("schema"));
  }

  private static JsonNode plain(JsonNode value, JsonNode schema) {
    if (value instanceof ObjectNode object) {
      for (JsonNode field : schema.path("fields")) {
        String name = field.path("field").asText();
        if (object.has(name)) {
          object.set(name, plain(object.path(name), field));
        }
      }
      if (schema.has("values")) {
        object
            .properties()
            .forEach(entry -> entry.setValue(plain(entry.getValue(), schema.path("values"))));
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, plain(array.path(i), schema.path("items")));
      }
    }
    return switch (schema.path("name").asText()) {
      case "org.apache.kafka.connect.data.Decimal" ->
          value.isTextual() ? decimal(value.asText(), schema) : value;
      case "org.apache.kafka.connect.data.Timestamp" -> time(value, 1);
      case "org.apache.kafka.connect.data.Date" -> time(value, Times.DAY);
      default -> value;
    };
  }

  private static JsonNode time(JsonNode value, long unit) {
    return value.isIntegralNumber() ? Json.timeNode((long) (value.asDouble() * unit)) : value;
  }

  private static JsonNode decimal(String base64, JsonNode schema) {
    try {
      if (base64.length() <= LONGEST_DECIMAL) {
        return Json.decimalNode(
            Base64.getDecoder().decode(base64), schema.path("parameters").path("scale").asInt());
      }
    } catch (IllegalArgumentException notBase64) {
      // Refused below, like one that is too long.
    }
    throw new Rejection(Cause.VALUE, Quote.of(base64) + " is not a decimal in Base64");
  }
}
