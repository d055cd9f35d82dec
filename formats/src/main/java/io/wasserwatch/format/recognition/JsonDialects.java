package io.wasserwatch.format.recognition;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.connect.ConnectEnvelope;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.json.NativeRecord;
import io.wasserwatch.format.json.PlainFields;
import io.wasserwatch.format.otlp.Otlp;
import io.wasserwatch.format.otlp.OtlpJson;
import io.wasserwatch.format.senml.Senml;
import io.wasserwatch.format.telegraf.Telegraf;
import java.io.IOException;
import java.util.Locale;

/** Tells the dialects of JSON apart, and hands each record to the reader of its own. */
final class JsonDialects {

  private final Format format;
  private final ObservationCollector collector;
  private final PlainFields fields;

  JsonDialects(InputSettings settings, Format format, ObservationCollector collector) {
    this.format = format;
    this.collector = collector;
    fields = new PlainFields(settings, collector);
  }

  /** Whether a record with only native fields is a native one. */
  boolean takesNative() {
    return (format == Format.AUTO || format == Format.JSON) && !fields.isMapped();
  }

  /** The dialect that a record shows. */
  static Format dialectOf(JsonNode record) {
    if (ConnectEnvelope.resembles(record)) {
      return Format.CONNECT;
    } else if (OtlpJson.resembles(record)) {
      return Format.OTLP;
    } else if (Telegraf.resembles(record)) {
      return Format.TELEGRAF;
    }
    return Senml.resembles(record) ? Format.SENML : Format.JSON;
  }

  void read(byte[] bytes, int from, int to, Origin origin) throws IOException {
    if (takesNative()) {
      // Native records are streamed, since a tree of a million samples is slow and large.
      try (JsonParser parser = Json.FACTORY.createParser(bytes, from, to - from)) {
        if (NativeRecord.readIfPure(parser, origin, collector)) {
          return;
        }
      }
    }
    read(Json.tree(bytes, from, to), format, origin);
  }

  /** Reads a record of the given dialect, or with {@code AUTO} of the one it shows. */
  void read(JsonNode record, Format dialect, Origin origin) throws IOException {
    switch (dialect == Format.AUTO ? dialectOf(record) : dialect) {
      case CONNECT -> payload(ConnectEnvelope.open(record), origin);
      case OTLP -> Otlp.read(OtlpJson.parse(record), origin, collector);
      case TELEGRAF -> Telegraf.read(record, origin, collector);
      case SENML -> Senml.read(record, origin, collector);
      default -> plain(record, dialect, origin);
    }
  }

  /** Reads what an envelope or a schema held. A lone number is then a reading. */
  void payload(JsonNode payload, Origin origin) throws IOException {
    if (payload.isNumber()) {
      collector.reading(origin.scope(), "", origin.time(), payload.asDouble());
    } else if (payload.isTextual()) {
      byte[] inner = payload.asText().getBytes(UTF_8);
      read(Json.tree(inner, 0, inner.length), Format.AUTO, origin);
    } else if (!payload.isNull()) {
      read(payload, Format.AUTO, origin);
    }
  }

  private void plain(JsonNode record, Format dialect, Origin origin) throws IOException {
    if (record.path(0).isObject()) {
      for (JsonNode element : record) {
        try {
          read(element, dialect, origin);
        } catch (Rejection unusable) {
          collector.reject(unusable);
        }
      }
    } else if (!record.isObject()) {
      String found =
          record.isArray()
              ? "a list without objects"
              : "a bare " + record.getNodeType().name().toLowerCase(Locale.ROOT);
      throw new Rejection(Cause.SYNTAX, "a record must be a JSON object, not " + found);
    } else if (!fields.isMapped() && isNative(record)) {
      NativeRecord.read(record, origin, collector);
    } else {
      fields.read(record, origin);
    }
  }

  /** A native record may carry further fields, but then it names its stream. */
  private boolean isNative(JsonNode record) {
    if (record.path("x").isNumber()
        || record.path("y").isNumber()
        || record.path("values").isObject()
        || record.path("time").isArray()) {
      return record.has("stream") && record.has("value");
    } else if (record
        .propertyStream()
        .allMatch(field -> NativeRecord.FIELDS.contains(field.getKey()))) {
      return true;
    }
    return record.has("stream")
        && (NativeRecord.SAMPLE_FIELDS.stream().anyMatch(record::has) || record.has("buckets"))
        && (record.has("time") || !fields.hasTimeField(record));
  }
}
