package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Records for windows of one second, two to a window, in the order of time. */
final class Feed {
  static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  static final int DAY = 86_400;

  /** The length of {@link #usual()}, whose last alert comes over ten seconds before its end. */
  static final int END = 52;

  private final List<Entry> entries = new ArrayList<>();

  /** A record, and the second at which it is sent. */
  record Entry(double second, String stream, String json) {}

  /** Four streams that leave their level in turn and come back, and a copy that ends. */
  static Feed usual() {
    Feed feed = new Feed();
    for (int i = 0; i < 4; i++) {
      feed.add("s" + i, 0, END, raised(100 * i, 12 + 6 * i, 17 + 6 * i));
    }
    return feed.add(
        "t0",
        "s0",
        0,
        END,
        0,
        second -> raised(0, 12, 17).applyAsDouble(second) + (second < 28 ? 0 : 0.25),
        40);
  }

  /** A level that is 20 standard deviations higher for a while. */
  static IntToDoubleFunction raised(double level, int from, int to) {
    return second -> level + (second >= from && second < to ? 20 : 0);
  }

  Feed add(String stream, int from, int to, IntToDoubleFunction level) {
    return add(stream, stream, from, to, 0, level, 40);
  }

  /**
   * Adds batches of noise around a level.
   *
   * @param noise streams that name the same one have the same noise
   * @param skew the seconds by which the stream's clock is ahead
   */
  Feed add(
      String stream,
      String noise,
      int from,
      int to,
      int skew,
      IntToDoubleFunction level,
      int samples) {
    return add(
        stream,
        "values",
        from,
        to,
        skew,
        new Random(31L * noise.hashCode() + from),
        level,
        samples);
  }

  Feed addCurves(String stream, int from, int to, IntToDoubleFunction level) {
    return add(
        stream,
        "x\":[0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15],\"y",
        from,
        to,
        0,
        new Random(stream.hashCode()),
        level,
        16);
  }

  private Feed add(
      String stream,
      String field,
      int from,
      int to,
      int skew,
      Random noise,
      IntToDoubleFunction level,
      int samples) {
    for (int half = 2 * from; half < 2 * to; half++) {
      double mean = level.applyAsDouble(half / 2);
      double[] values =
          DoubleStream.generate(() -> Math.rint(1e3 * (mean + noise.nextGaussian())) / 1e3)
              .limit(samples)
              .toArray();
      long time = START + 500L * half + 1000L * skew;
      entries.add(
          new Entry(
              half / 2.0,
              stream,
              "{\"stream\":\""
                  + stream
                  + "\",\"time\":"
                  + time
                  + ",\""
                  + field
                  + "\":"
                  + Arrays.toString(values)
                  + "}"));
    }
    entries.sort(Comparator.comparingDouble(Entry::second));
    return this;
  }

  /** Has a stream send, for a while, what it sent some seconds before. */
  Feed loop(String stream, int from, int to, int lag) {
    entries.removeIf(
        one -> one.stream().equals(stream) && one.second() >= from && one.second() < to);
    for (Entry earlier : between(from - lag, to - lag)) {
      if (earlier.stream().equals(stream)) {
        double second = earlier.second() + lag;
        String json =
            earlier
                .json()
                .replaceFirst("\"time\":\\d+", "\"time\":" + (START + (long) (1e3 * second)));
        entries.add(new Entry(second, stream, json));
      }
    }
    entries.sort(Comparator.comparingDouble(Entry::second));
    return this;
  }

  List<Entry> between(double from, double to) {
    return entries.stream().filter(one -> one.second() >= from && one.second() < to).toList();
  }

  List<Entry> all() {
    return List.copyOf(entries);
  }

  /** The second of the feed at which an alert was raised. */
  static double secondOf(JsonNode alert) {
    return (Instant.parse(alert.get("time").asText()).toEpochMilli() - START) / 1e3;
  }

  /** The alerts of a run that nothing disturbs: the same records, read from a file. */
  List<JsonNode> undisturbed(Object... options) {
    String text = entries.stream().map(Entry::json).collect(Collectors.joining("\n"));
    Object[] args =
        Stream.concat(Stream.of("run", "-", "--window", "1s"), Arrays.stream(options)).toArray();
    List<JsonNode> alerts = Outcome.withInput(text, args).json();
    assertThat(alerts).isNotEmpty();
    return alerts;
  }

  /** Adds readings of a device's two sensors, which move against each other for a while. */
  Feed addDevice(String device, int turnsAt, int turnsBackAt) {
    Random random = new Random(device.hashCode());
    for (int tick = 0; tick < 25 * END; tick++) {
      double second = tick / 25.0;
      double load = random.nextGaussian();
      double[] values = {
        1000 + load,
        2000
            + (second >= turnsAt && second < turnsBackAt ? -load : load)
            + 0.1 * random.nextGaussian()
      };
      for (int i = 0; i < values.length; i++) {
        String stream = device + "/" + i;
        entries.add(
            new Entry(
                second,
                stream,
                "{\"stream\":\""
                    + stream
                    + "\",\"time\":"
                    + (START + 40L * tick)
                    + ",\"value\":"
                    + values[i]
                    + "}"));
      }
    }
    entries.sort(Comparator.comparingDouble(Entry::second));
    return this;
  }
}
