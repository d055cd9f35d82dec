package io.wasserwatch.job.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.text.Times;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The native records: a reading, a batch of samples and a curve. */
public final class NativeJson {
  static final List<String> SAMPLE_FIELDS = List.of("value", "values", "y");

  private final JsonParser parser;
  private final Gatherer gatherer;
  private @Nullable String stream;
  private String group = "";
  private long time = Times.NONE;
  private @Nullable Double value;
  private double @Nullable [] values;
  private double @Nullable [] x;
  private double @Nullable [] y;

  private NativeJson(JsonParser parser, Gatherer gatherer) {
    this.parser = parser;
    this.gatherer = gatherer;
  }

  /** One record that decodes to the same observation. */
  public static byte[] encode(Observation observation) {
    double[] numbers = observation.numbers();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(80 + 12 * numbers.length);
    try (JsonGenerator json = Json.FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("stream", observation.stream());
      if (!observation.group().isEmpty()) {
        json.writeStringField("group", observation.group());
      }
      if (observation.time() >= Times.SECONDS_BELOW) {
        json.writeNumberField("time", observation.time());
      } else {
        json.writeStringField("time", Instant.ofEpochMilli(observation.time()).toString());
      }
      int half = numbers.length / 2;
      switch (observation.kind()) {
        case READING -> {
          json.writeFieldName("value");
          write(json, numbers, 0, numbers.length, observation.missing());
        }
        case BATCH -> writeList(json, "values", numbers, 0, numbers.length, observation.missing());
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

  /** Reads an object that is known to be a native record. Other fields are ignored. */
  static void read(JsonParser parser, Origin origin, Gatherer gatherer) throws IOException {
    parser.nextToken();
    NativeJson record = new NativeJson(parser, gatherer);
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      if (!record.take(field, parser.nextToken())) {
        parser.skipChildren();
      }
    }
    record.finish(origin);
  }

  /** Reads a record if it has only native fields of the right types, and says whether it had. */
  static boolean readIfPure(JsonParser parser, Origin origin, Gatherer gatherer)
      throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      return false;
    }
    NativeJson record = new NativeJson(parser, gatherer);
    try {
      for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
        if (!record.take(field, parser.nextToken())) {
          return false;
        }
      }
    } catch (Rejection misfit) {
      if (misfit.isLimit()) {
        throw misfit;
      }
      return false;
    }
    Json.requireEnd(parser);
    record.finish(origin);
    return true;
  }

  private boolean take(String field, JsonToken token) throws IOException {
    boolean absent = token == JsonToken.VALUE_NULL;
    switch (field) {
      case "stream" -> stream = absent ? null : name(token);
      case "group" -> group = absent ? "" : name(token);
      case "time" -> time = absent ? Times.NONE : time(token);
      case "value" -> value = sample(token);
      case "values" -> values = absent ? null : samples(field, token);
      case "x" -> x = absent ? null : samples(field, token);
      case "y" -> y = absent ? null : samples(field, token);
      default -> {
        return false;
      }
    }
    return true;
  }

  private String name(JsonToken token) throws IOException {
    if (token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NUMBER_INT) {
      throw new Rejection(Cause.STREAM, "a name must be a string");
    }
    return parser.getText();
  }

  private long time(JsonToken token) throws IOException {
    if (token == JsonToken.VALUE_NUMBER_INT
        && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return Times.ofEpoch(parser.getLongValue());
    }
    return gatherer.time(parser.getText());
  }

  private double sample(JsonToken token) throws IOException {
    return switch (token) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_NULL -> Double.NaN;
      case VALUE_STRING -> gatherer.number(parser.getText());
      case START_ARRAY, START_OBJECT ->
          throw new Rejection(Cause.VALUE, "a sample must be a number, not a list or an object");
      default -> throw Gatherer.notANumber(parser.getText());
    };
  }

  private double[] samples(String field, JsonToken first) throws IOException {
    if (first != JsonToken.START_ARRAY) {
      throw new Rejection(Cause.VALUE, "\"" + field + "\" must be a list of numbers");
    }
    Samples samples = new Samples();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      samples.add(sample(token));
    }
    return samples.toArray();
  }

  private void finish(Origin origin) {
    String name = stream == null ? origin.stream() : stream;
    long at = time == Times.NONE ? origin.time() : time;
    boolean hasValue = value != null && !value.isNaN();
    if ((hasValue ? 1 : 0) + (values == null ? 0 : 1) + (y == null ? 0 : 1) > 1) {
      throw new Rejection(
          Cause.VALUE, "a record holds only one of \"value\", \"values\" and \"y\"");
    } else if (values != null) {
      gatherer.batch(name, group, at, values);
    } else if (y != null) {
      gatherer.curve(name, group, at, x, y);
    } else if (value != null) {
      gatherer.reading(name, group, at, value);
    } else {
      throw new Rejection(Cause.VALUE, "no samples: add \"value\", \"values\" or \"y\"");
    }
  }
}
