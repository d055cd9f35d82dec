package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.time.FleetClock;
import io.wasserwatch.detect.time.PartitionClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Fleets whose streams start, stop, pause and lag at random, on three partitions. */
class AnyPaceTest {
  private static final long SECOND = 1_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long START = 20_000 * 1_440 * MINUTE;
  private static final long LENGTH = 90 * MINUTE;
  private static final TimeTolerance TOLERANCE = WindowOptions.tolerance(Settings.DEFAULTS);

  private record Sent(long arrival, int partition, Series series, long time, double value) {}

  @Property(seed = "23", tries = 60, shrinking = ShrinkingMode.OFF)
  void nothingIsLostAndStreamsThatWereNotCutOffGetTheAlertsOfTheFile(@ForAll long seed) {
    Random random = new Random(seed);
    List<Sent> topic = new ArrayList<>();
    int streams = 1 + random.nextInt(8);
    for (int i = 0; i < streams; i++) {
      send(i, random, topic);
    }
    topic.sort(Comparator.comparingLong(Sent::arrival));
    Recording live = readLive(topic, random);

    assertThat(live.refused).isEmpty();
    // At most four readings wait for a fifth, before a pause and at each end of each stream.
    assertThat(live.scores.stream().mapToLong(score -> score.window().samples()).sum())
        .isBetween(topic.size() - 4 * 4L * streams, (long) topic.size());
    Recording file = new Recording(Settings.DEFAULTS);
    topic.forEach(one -> file.take(bundleOf(one, null), Long.MIN_VALUE, 0));
    file.advance(Long.MAX_VALUE, 0);
    assertThat(
            live.scores.stream()
                .filter(score -> score.stream().startsWith("whole"))
                .map(score -> score.stream() + " " + (score.window().end() - START) / SECOND))
        .doesNotHaveDuplicates();
    assertThat(notCutOff(live.alerts)).isEqualTo(notCutOff(file.alerts));
  }

  private static List<Alert> notCutOff(List<Alert> alerts) {
    return alerts.stream()
        .filter(alert -> alert.stream().startsWith("whole"))
        .sorted(Comparator.comparing(Alert::stream))
        .toList();
  }

  /** A stream with a fault. It may lag, run fast, pause, upload in turns, or be cut off. */
  private static void send(int number, Random random, List<Sent> topic) {
    boolean isCutOff = random.nextInt(3) == 0;
    Series series = new Series((isCutOff ? "cut" : "whole") + number, "", WindowSpec.AUTO);
    long interval = new long[] {2, 5, 10}[random.nextInt(3)] * SECOND;
    long from = random.nextBoolean() ? 0 : random.nextLong(LENGTH / 2);
    long to = random.nextBoolean() ? LENGTH : from + 20 * MINUTE + random.nextLong(LENGTH / 4);
    long pause = random.nextBoolean() ? LENGTH : from + 15 * MINUTE;
    long pauseEnd = pause + random.nextLong(20 * MINUTE);
    long lag = random.nextInt(3) == 0 ? random.nextLong(-20 * MINUTE, 20 * MINUTE) : 0;
    long upload = random.nextInt(4) == 0 ? 30 * SECOND : 1;
    long away = isCutOff ? from + random.nextLong(to - from) : LENGTH * 2;
    long back = away + random.nextLong(30 * MINUTE);
    long fault = from + 18 * MINUTE + random.nextLong(20 * MINUTE);
    int partition = isCutOff && random.nextBoolean() ? -1 : random.nextInt(3);
    for (long at = from; at < to; at += interval) {
      if (at < pause || at >= pauseEnd) {
        long arrival = at >= away && at < back ? back : at + Math.floorMod(-at, upload);
        topic.add(
            new Sent(
                START + arrival,
                partition < 0 ? random.nextInt(3) : partition,
                series,
                START + at - lag,
                random.nextGaussian() + (at >= fault && at < fault + 8 * MINUTE ? 12 : 0)));
      }
    }
  }

  /** Starts at any time, and reads each partition at a pace that keeps changing. */
  private static Recording readLive(List<Sent> topic, Random random) {
    Recording job = new Recording(Settings.DEFAULTS);
    FleetClock fleet = new FleetClock(1, TOLERANCE, Map.of());
    List<Deque<Sent>> unread = new ArrayList<>();
    List<PartitionClock> clocks = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int partition = i;
      unread.add(
          new ArrayDeque<>(topic.stream().filter(one -> one.partition() == partition).toList()));
      clocks.add(new PartitionClock("readings-" + i, TOLERANCE));
    }
    int fastest = 20 << random.nextInt(10);
    long emitted = PartitionClock.UNKNOWN;
    long watermark = Long.MIN_VALUE;
    for (long now = START + random.nextInt(3) * random.nextLong(LENGTH);
        unread.stream().anyMatch(left -> !left.isEmpty());
        now += SECOND) {
      List<PartitionClock> caughtUp = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        Deque<Sent> left = unread.get(i);
        for (int pace = random.nextInt(fastest); pace > 0 && hasArrived(left, now); pace--) {
          Sent one = left.remove();
          long stamp = Math.max(emitted, clocks.get(i).observe(one.series().stream(), one.time()));
          job.take(
              bundleOf(
                  one, new Provenance("readings", i, new long[1], new long[] {stamp}, Map.of())),
              watermark,
              now);
        }
        if (!hasArrived(left, now)) {
          caughtUp.add(clocks.get(i));
        }
      }
      FleetClock.Time time =
          fleet.report(
              0,
              caughtUp.size() == 3,
              clocks.stream().flatMap(clock -> clock.takeSample().stream()).toList(),
              now);
      caughtUp.forEach(clock -> clock.markComplete(time.settled()));
      long reached = time.time();
      for (PartitionClock clock : clocks) {
        clock.update(time, now);
        reached = Math.min(reached, clock.position());
      }
      if (reached > emitted) {
        emitted = reached;
        watermark = emitted - TOLERANCE.lateness();
        job.advance(watermark, now);
      }
    }
    job.advance(Long.MAX_VALUE, 0);
    return job;
  }

  private static boolean hasArrived(Deque<Sent> left, long now) {
    return !left.isEmpty() && left.getFirst().arrival() <= now;
  }

  private static Bundle bundleOf(Sent one, Provenance from) {
    return new Bundle(
        one.series(), new long[] {one.time()}, new long[] {1}, new double[] {one.value()}, from);
  }
}
