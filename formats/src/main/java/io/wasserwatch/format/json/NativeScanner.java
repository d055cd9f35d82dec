package io.wasserwatch.format.json;

import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Times;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for the commonest records: a native reading or batch with no escapes and no other
 * fields. It declines all else, broken records too, and those go to Jackson and {@link
 * NativeRecord}.
 *
 * <p>It is kept beside Jackson because decoding is the job's largest cost, and this is 3.5 times as
 * fast on single readings and 4.6 times on batches of 1,000, measured through {@code
 * MessageDecoder}.
 */
public final class NativeScanner {
  private static final JsonCursor.Key STREAM = JsonCursor.Key.of("stream");
  private static final JsonCursor.Key TIME = JsonCursor.Key.of("time");
  private static final JsonCursor.Key VALUE = JsonCursor.Key.of("value");
  private static final JsonCursor.Key VALUES = JsonCursor.Key.of("values");
  private static final JsonCursor.Key GROUP = JsonCursor.Key.of("group");

  /** Longer batches are left to the parser, so that the buffer stays small. */
  private static final int LONGEST_BATCH = 1 << 16;

  private final ObservationCollector collector;
  private final NameCache names;
  private final JsonCursor json = new JsonCursor();
  private double[] buffer = new double[64];

  public NativeScanner(ObservationCollector collector) {
    this.collector = collector;
    names = new NameCache(collector);
  }

  /** Whether the record was such a one, and has been handed over. */
  public boolean read(byte[] bytes, int from, int to, Origin origin, Receiver receiver) {
    if (to - from < Long.BYTES) {
      return false;
    }
    json.start(bytes, from, to);
    NameCache.Name stream = null;
    String group = "";
    long time = origin.time();
    double value = Double.NaN;
    double[] values = null;
    boolean usable = json.take('{');
    for (boolean more = usable; more; more = usable && json.take(',')) {
      if (json.take(STREAM)) {
        stream = json.name(names);
        usable = stream != null;
      } else if (json.take(TIME)) {
        time = json.time(collector.zone());
        usable = time != Times.NONE;
      } else if (json.take(VALUE)) {
        value = json.number();
        usable = !Double.isNaN(value);
      } else if (json.take(VALUES)) {
        values = numbers();
        usable = values != null;
      } else {
        NameCache.Name name = json.take(GROUP) ? json.name(names) : null;
        group = name == null ? "" : name.text();
        usable = name != null;
      }
    }
    if (!usable
        || !json.take('}')
        || !json.isAtEnd()
        || stream == null
        || Double.isNaN(value) == (values == null)) {
      return false;
    }
    if (values == null && stream.plain() && collector.isUsual(time, value)) {
      receiver.reading(stream.text(), group, time, value + 0.0);
      return true;
    }
    try {
      if (values == null) {
        collector.reading(stream.text(), group, time, value);
      } else {
        collector.batch(stream.text(), group, time, values);
      }
    } catch (Rejection unusable) {
      return false;
    }
    collector.finish(receiver, origin, () -> Arrays.copyOfRange(bytes, from, to));
    return true;
  }

  private double @Nullable [] numbers() {
    int size = 0;
    for (boolean more = json.take('['); more; more = json.take(',')) {
      double number = json.number();
      if (Double.isNaN(number) || size == LONGEST_BATCH) {
        return null;
      }
      if (size == buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * size);
      }
      buffer[size++] = number;
    }
    return size > 0 && json.take(']') ? Arrays.copyOf(buffer, size) : null;
  }
}
