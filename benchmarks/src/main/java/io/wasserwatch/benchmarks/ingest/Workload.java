package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.topic.Sender;
import io.wasserwatch.format.Observation;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A generated fleet with planted changes and copies, a minute at a time.
 *
 * @param records each stream's records in a minute
 * @param samples in a record; 1 for single readings
 * @param hot whether one further stream sends as many records as all the others
 * @param minutesApart from one minute with data to the next
 */
record Workload(
    String topic,
    int streams,
    int minutes,
    int records,
    int samples,
    boolean hot,
    int minutesApart) {
  /** A workload without breaks. */
  Workload(String topic, int streams, int minutes, int records, int samples, boolean hot) {
    this(topic, streams, minutes, records, samples, hot, 1);
  }

  static final Workload READINGS = new Workload("readings", 1_000, 100, 200, 1, false);
  static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  static final long MINUTE = 60_000;

  /** Of this many streams, one changes and one becomes a copy. */
  private static final int PLANTED_IN = 50;

  /** Nothing is planted before this minute, unless the workload is no longer. */
  private static final int SETTLED = 24;

  /** Data after the last minute, which moves the watermark past it. */
  private static final int MINUTES_AFTER = 2;

  static String name(int stream) {
    return "s" + Integer.toString(10_000_000 + stream).substring(1);
  }

  /** The minute in which a stream changes or is copied. The first is in the last that can show. */
  private int plantedAt(int stream) {
    int windows = hasSmallWindows() ? 10 : 3;
    return minutes - windows - stream / PLANTED_IN % Math.max(1, minutes - SETTLED - windows);
  }

  /** Small windows must match for longer to show a copy. */
  private boolean hasSmallWindows() {
    return records * samples < 30;
  }

  Set<String> drifting() {
    return IntStream.range(0, streams)
        .filter(i -> i % PLANTED_IN == 0)
        .mapToObj(Workload::name)
        .collect(Collectors.toSet());
  }

  Set<String> copies() {
    return IntStream.range(0, streams)
        .filter(i -> i % PLANTED_IN == 2)
        .mapToObj(Workload::name)
        .collect(Collectors.toSet());
  }

  long recordCount() {
    return (long) streams * minutes * records * (hot ? 2 : 1);
  }

  long sampleCount() {
    return recordCount() * samples;
  }

  void fill(Settings settings) {
    try (Sender sender = new Sender(settings, topic)) {
      SplittableRandom random = new SplittableRandom(1);
      for (int tick = 0; tick < minutes * records; tick++) {
        sendAll(
            tick / records,
            START + tick / records * (minutesApart - 1L) * MINUTE + tick * MINUTE / records,
            random,
            sender);
      }
      for (int after = 0; after < MINUTES_AFTER; after++) {
        sendAll(minutes + after, START + (minutes + after) * MINUTE * minutesApart, random, sender);
      }
      sender.flush();
    }
  }

  /** One record of each stream. */
  void sendAll(int minute, long time, SplittableRandom random, Sender sender) {
    double[] values = {};
    // In spreads.
    double change = records * samples < 200 ? 10 : 3;
    for (int stream = 0; stream < streams; stream++) {
      boolean copied = stream % PLANTED_IN == 2 && minute >= plantedAt(stream);
      double shift = stream % PLANTED_IN == 0 && minute >= plantedAt(stream) ? change : 0;
      double level = 100 + 900 * Seeds.uniform(1, stream);
      double spread = 0.5 + 4 * Seeds.uniform(2, stream);
      if (!copied) {
        values = new double[samples];
        Arrays.setAll(
            values,
            i -> Math.round(1e3 * (level + spread * (shift + random.nextGaussian()))) / 1e3);
      }
      Observation.Kind kind = samples == 1 ? Observation.Kind.READING : Observation.Kind.BATCH;
      sender.send(new Observation(name(stream), "", time, kind, values, 0));
      if (hot) {
        sender.send(
            new Observation(
                "hot",
                "",
                time,
                kind,
                new double[] {Math.round(1e3 * random.nextGaussian()) / 1e3},
                0));
      }
    }
  }
}
