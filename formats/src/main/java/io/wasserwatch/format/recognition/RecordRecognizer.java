package io.wasserwatch.format.recognition;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.avro.AvroMessages;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.RecordDecoder;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.influx.LineProtocol;
import io.wasserwatch.format.json.Json;
import io.wasserwatch.format.json.NativeScanner;
import io.wasserwatch.format.otlp.Otlp;
import io.wasserwatch.format.prometheus.PrometheusText;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.RecordBytes;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Recognises each record's format, and has that format's package read it. */
final class RecordRecognizer implements RecordDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(RecordRecognizer.class);

  private final Format format;
  private final ObservationCollector collector;
  private final JsonDialects json;
  private final PrometheusText prometheus;
  private final @Nullable NativeScanner scanner;
  private final @Nullable AvroMessages avro;

  RecordRecognizer(
      InputSettings settings, Format format, LongSupplier clock, @Nullable AvroMessages avro) {
    this.format = format;
    this.avro = avro;
    collector = new ObservationCollector(settings, clock);
    prometheus = new PrometheusText(collector);
    json = new JsonDialects(settings, format, collector);
    scanner =
        json.takesNative()
                && settings.zone() instanceof ZoneOffset
                && (avro == null || !avro.hasOneSchema())
            ? new NativeScanner(collector)
            : null;
  }

  @Override
  public void text(byte[] bytes, int from, int to, Origin origin, Receiver receiver) {
    int start = RecordBytes.skipBlank(bytes, from, to);
    if (start < to && (scanner == null || !scanner.read(bytes, start, to, origin, receiver))) {
      guarded(
          () -> readText(bytes, start, to, origin),
          () -> Arrays.copyOfRange(bytes, from, to),
          origin,
          receiver);
    }
  }

  @Override
  public void any(byte[] bytes, Origin origin, Receiver receiver) {
    if (bytes.length > Lines.MAX_BYTES) {
      receiver.deadLetter(
          Limits.tooLong().letter(origin.source(), Arrays.copyOf(bytes, Lines.EXCERPT)));
    } else if (bytes.length > 0
        && avro != null
        && (format == Format.AVRO || avro.hasOneSchema() || AvroMessages.prefixOf(bytes) > 0)) {
      guarded(() -> readPrefixed(avro, bytes, origin), () -> bytes, origin, receiver);
    } else if (bytes.length > 0
        && bytes[0] == Otlp.FIRST_BYTE
        && (format == Format.AUTO || format == Format.OTLP)
        && RecordBytes.skipBlank(bytes, 0, bytes.length) < bytes.length) {
      guarded(() -> readProtobuf(bytes, origin), () -> bytes, origin, receiver);
    } else {
      text(bytes, 0, bytes.length, origin, receiver);
    }
  }

  @Override
  public void tree(JsonNode record, Origin origin, Receiver receiver) {
    guarded(
        () -> json.payload(record, origin),
        () -> record.toString().getBytes(UTF_8),
        origin,
        receiver);
  }

  private void readPrefixed(AvroMessages schemas, byte[] bytes, Origin origin) throws IOException {
    JsonNode record = schemas.read(bytes, origin.topic());
    if (record == null) {
      json.read(bytes, AvroMessages.prefixOf(bytes), bytes.length, origin);
    } else {
      json.payload(record, origin);
    }
  }

  /** Protobuf's first byte here is also a line feed, with which text may begin. */
  private void readProtobuf(byte[] bytes, Origin origin) throws IOException {
    MetricsData data = Otlp.parse(bytes, 0, bytes.length);
    if (data != null) {
      Otlp.read(data, origin, collector);
    } else if (RecordBytes.isBinary(bytes)) {
      throw new Rejection(Cause.SYNTAX, "broken protobuf, or no OTLP metrics");
    } else {
      readText(bytes, RecordBytes.skipBlank(bytes, 0, bytes.length), bytes.length, origin);
    }
  }

  private void readText(byte[] bytes, int from, int to, Origin origin) throws IOException {
    if (format != Format.INFLUX
        && format != Format.PROMETHEUS
        && (bytes[from] == '{' || bytes[from] == '[')) {
      try {
        json.read(bytes, from, to, origin);
        return;
      } catch (JsonProcessingException broken) {
        // A scrape may begin with a quoted name in braces.
        if (requireUtf8(bytes, from, to).lines().limit(1).noneMatch(PrometheusText::resembles)
            || format.isJson()) {
          throw broken;
        }
      }
    }
    String text = requireUtf8(bytes, from, to);
    if (format == Format.PROMETHEUS
        || (format == Format.AUTO && text.lines().limit(10).anyMatch(PrometheusText::resembles))) {
      prometheus.read(text, origin);
    } else if (format == Format.INFLUX || (format == Format.AUTO && LineProtocol.resembles(text))) {
      LineProtocol.read(text, origin, collector);
    } else if (text.length() < 100 && text.strip().matches("null|true|false|[-+.\\deE]+")) {
      throw new Rejection(
          Cause.SYNTAX, "a record must be a JSON object, not a bare " + Quote.of(text.strip()));
    } else {
      throw new Rejection(Cause.SYNTAX, "neither a JSON object nor another known format");
    }
  }

  private String requireUtf8(byte[] bytes, int from, int to) {
    String text = RecordBytes.text(bytes, from, to);
    if (text == null) {
      throw new Rejection(
          Cause.SYNTAX,
          avro == null
              ? "not UTF-8; if the file has another encoding, give --encoding"
              : "not UTF-8; if the record is Avro, give --avro-schema");
    }
    return text;
  }

  private void guarded(
      IORunnable step, Supplier<byte[]> original, Origin origin, Receiver receiver) {
    try {
      step.run();
    } catch (IOException broken) {
      collector.rejectAll(Json.explain(broken));
    } catch (Rejection unusable) {
      collector.rejectAll(unusable);
    } catch (RunException outage) {
      throw outage;
    } catch (RuntimeException unforeseen) {
      // The record would come again after every restart, and stop the job for good.
      LOG.warn("The record at {} could not be read", origin.source(), unforeseen);
      collector.rejectAll(
          new Rejection(Cause.SYNTAX, "unforeseen: " + Quote.plain(unforeseen.toString(), 200)));
    }
    collector.finish(receiver, origin, original);
  }
}
