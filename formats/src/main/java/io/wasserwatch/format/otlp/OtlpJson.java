package io.wasserwatch.format.otlp;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.Descriptors.FieldDescriptor;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Rejection;

/** Turns OTLP's JSON into its protobuf message, so that one reader serves both. */
public final class OtlpJson {
  private OtlpJson() {}

  public static boolean resembles(JsonNode record) {
    return record.has("resourceMetrics") || record.has("resource_metrics");
  }

  public static MetricsData parse(JsonNode record) {
    if (!resembles(record)) {
      throw new Rejection(Cause.SYNTAX, "OTLP metrics need \"resourceMetrics\"");
    }
    MetricsData.Builder data = MetricsData.newBuilder();
    fill(data, record);
    return data.build();
  }

  /** Unknown fields are ignored, as the protocol asks, and so are the ids of traces. */
  private static void fill(com.google.protobuf.Message.Builder message, JsonNode object) {
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      JsonNode node =
          object.path(object.has(field.getJsonName()) ? field.getJsonName() : field.getName());
      if (node.isMissingNode()
          || node.isNull()
          || field.getJavaType() == FieldDescriptor.JavaType.BYTE_STRING) {
        continue;
      }
      if (field.isRepeated() != node.isArray()) {
        throw wrong(field);
      } else if (field.isRepeated()) {
        node.forEach(item -> message.addRepeatedField(field, value(message, field, item)));
      } else {
        message.setField(field, value(message, field, node));
      }
    }
  }

  private static Object value(
      com.google.protobuf.Message.Builder parent, FieldDescriptor field, JsonNode node) {
    if (node.isObject() != (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE)) {
      throw wrong(field);
    }
    String text = node.asText();
    try {
      return switch (field.getJavaType()) {
        case MESSAGE -> {
          com.google.protobuf.Message.Builder child = parent.newBuilderForField(field);
          fill(child, node);
          yield child.build();
        }
        case INT -> Integer.valueOf(text);
        case LONG -> Long.valueOf(text);
        case DOUBLE -> Double.valueOf(text);
        case BOOLEAN -> Boolean.valueOf(text);
        case ENUM -> {
          var named = field.getEnumType().findValueByName(text);
          yield named != null
              ? named
              : field.getEnumType().findValueByNumberCreatingIfUnknown(Integer.parseInt(text));
        }
        default -> text;
      };
    } catch (NumberFormatException notANumber) {
      throw wrong(field);
    }
  }

  private static Rejection wrong(FieldDescriptor field) {
    return new Rejection(
        Cause.SYNTAX, "broken OTLP: \"" + field.getJsonName() + "\" has the wrong type");
  }
}
