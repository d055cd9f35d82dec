package io.wasserwatch.format.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Literals;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SampleBuffer;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Times;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a native record: a reading, a batch of samples, a curve, a counter and a histogram. */
public final class NativeRecord {
  public static final List<String> SAMPLE_FIELDS = List.of("value", "values", "y");

  public static final Set<String> FIELDS =
      Set.of("stream", "group", "time", "value", "values", "x", "y", "counter", "buckets", "since");

  /** Beside samples, a field such as {@code counter} is the sender's own. */
  private static final Set<String> PLAIN_FIELDS =
      Set.of("stream", "group", "time", "value", "values", "x", "y");

  private final JsonParser parser;
  private final ObservationCollector collector;
  private @Nullable String stream;
  private String group = "";
  private long time = Times.NONE;
  private @Nullable Double value;
  private double @Nullable [] values;
  private double @Nullable [] x;
  private double @Nullable [] y;
  private @Nullable Double counter;
  private double @Nullable [] buckets;
  private long since = Times.NONE;

  private NativeRecord(JsonParser parser, ObservationCollector collector) {
    this.parser = parser;
    this.collector = collector;
  }

  /** Reads an object that is known to be a native record. Other fields are ignored. */
  public static void read(JsonNode object, Origin origin, ObservationCollector collector)
      throws IOException {
    Set<String> fields = SAMPLE_FIELDS.stream().anyMatch(object::has) ? PLAIN_FIELDS : FIELDS;
    JsonParser parser = object.traverse();
    parser.nextToken();
    NativeRecord record = new NativeRecord(parser, collector);
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (!fields.contains(field) || !record.take(field, token)) {
        parser.skipChildren();
      }
    }
    record.finish(origin);
  }

  /** Reads a record if it has only native fields of the right types, and says whether it had. */
  public static boolean readIfPure(JsonParser parser, Origin origin, ObservationCollector collector)
      throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      return false;
    }
    NativeRecord record = new NativeRecord(parser, collector);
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
      case "counter" -> counter = sample(token);
      case "buckets" -> buckets = absent ? null : buckets(token);
      case "since" -> since = absent ? Times.NONE : time(token);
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
    return SeriesName.trimmed(parser.getText());
  }

  private long time(JsonToken token) throws IOException {
    if (token == JsonToken.VALUE_NUMBER_INT
        && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return Times.ofEpoch(parser.getLongValue());
    }
    return collector.literals().time(parser.getText());
  }

  private double sample(JsonToken token) throws IOException {
    return switch (token) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_NULL -> Double.NaN;
      case VALUE_STRING -> collector.literals().number(parser.getText());
      case START_ARRAY, START_OBJECT ->
          throw new Rejection(Cause.VALUE, "a sample must be a number, not a list or an object");
      default -> throw Literals.notANumber(parser.getText());
    };
  }

  private double[] samples(String field, JsonToken first) throws IOException {
    if (first != JsonToken.START_ARRAY) {
      throw new Rejection(Cause.VALUE, "\"" + field + "\" must be a list of numbers");
    }
    SampleBuffer samples = new SampleBuffer();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      samples.add(sample(token));
    }
    return samples.toArray();
  }

  private double[] buckets(JsonToken first) throws IOException {
    SampleBuffer all = new SampleBuffer();
    while (first == JsonToken.START_ARRAY && parser.nextToken() == JsonToken.START_ARRAY) {
      double[] bucket = samples("buckets", JsonToken.START_ARRAY);
      if (bucket.length != 3) {
        throw notBuckets();
      }
      Arrays.stream(bucket).forEach(all::add);
    }
    if (parser.currentToken() != JsonToken.END_ARRAY) {
      throw notBuckets();
    }
    return all.toArray();
  }

  private static Rejection notBuckets() {
    return new Rejection(Cause.VALUE, "\"buckets\" must be a list of [lower, upper, count]");
  }

  private void finish(Origin origin) {
    String name = stream == null ? origin.stream() : stream;
    long at = time == Times.NONE ? origin.time() : time;
    boolean hasValue = value != null && !value.isNaN();
    if ((hasValue ? 1 : 0) + (values == null ? 0 : 1) + (y == null ? 0 : 1) > 1) {
      throw new Rejection(
          Cause.VALUE, "a record holds only one of \"value\", \"values\" and \"y\"");
    } else if (values != null) {
      collector.batch(name, group, at, values);
    } else if (y != null) {
      collector.curve(name, group, at, x, y);
    } else if (value != null) {
      collector.reading(name, group, at, value);
    } else if (buckets != null) {
      collector.histogram(name, group, at, since, buckets);
    } else if (counter != null) {
      collector.counter(name, group, at, since == Times.NONE ? 0 : since, counter);
    } else {
      throw new Rejection(Cause.VALUE, "no samples: add \"value\", \"values\" or \"y\"");
    }
  }
}
