package io.wasserwatch.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.wasserwatch.detect.signal.Differencer;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.text.Times;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;

/** Writes observations as native records. */
public final class NativeJson {
  private NativeJson() {}

  /** One record that decodes to the same observation. */
  public static byte[] encode(Observation observation) {
    double[] given = observation.numbers();
    double[] numbers =
        observation.kind().layout().isCumulative()
            ? Arrays.copyOf(given, Differencer.lengthWithoutSource(given.length))
            : given;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(80 + 12 * numbers.length);
    try (JsonGenerator json = Json.FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("stream", observation.stream());
      if (!observation.group().isEmpty()) {
        json.writeStringField("group", observation.group());
      }
      writeTime(json, "time", observation.time());
      if (observation.kind().layout().isCumulative() && numbers.length > 0) {
        writeTime(json, "since", (long) numbers[0]);
      }
      int half = numbers.length / 2;
      switch (observation.kind()) {
        case READING -> {
          json.writeFieldName("value");
          write(json, numbers, 0, numbers.length, observation.missing());
        }
        case BATCH -> writeList(json, "values", numbers, 0, numbers.length, observation.missing());
        case COUNTER -> {
          json.writeFieldName("counter");
          write(json, numbers, 1, numbers.length, observation.missing());
        }
        case HISTOGRAM -> writeBuckets(json, numbers, 0);
        case CUMULATIVE_HISTOGRAM -> writeBuckets(json, numbers, 1);
        case CURVE -> {
          writeList(json, "x", numbers, 0, half, observation.missing());
          writeList(json, "y", numbers, half, numbers.length, observation.missing());
        }
      }
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** A small number would be read back as seconds. */
  private static void writeTime(JsonGenerator json, String name, long time) throws IOException {
    if (time >= Times.SECONDS_BELOW || time == 0) {
      json.writeNumberField(name, time);
    } else {
      json.writeStringField(name, Instant.ofEpochMilli(time).toString());
    }
  }

  private static void writeBuckets(JsonGenerator json, double[] numbers, int from)
      throws IOException {
    json.writeArrayFieldStart("buckets");
    for (int i = from; i < numbers.length; i += 3) {
      json.writeArray(numbers, i, 3);
    }
    json.writeEndArray();
  }

  private static void writeList(
      JsonGenerator json, String name, double[] numbers, int from, int to, int missing)
      throws IOException {
    json.writeArrayFieldStart(name);
    write(json, numbers, from, to, missing);
    json.writeEndArray();
  }

  private static void write(JsonGenerator json, double[] numbers, int from, int to, int missing)
      throws IOException {
    for (int i = from; i < to; i++) {
      json.writeNumber(numbers[i]);
    }
    for (int i = 0; i < missing; i++) {
      json.writeNull();
    }
  }
}
