package io.wasserwatch.detect.time;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;

/** Devices, a topic of three partitions and the clocks of a job, run a second at a time. */
final class Plant {
  static final long SECOND = 1_000;
  static final long MINUTE = 60 * SECOND;
  static final long HOUR = 60 * MINUTE;
  static final long DAY = 24 * HOUR;
  static final long START = 20_000 * DAY;
  static final TimeTolerance TOLERANCE = new TimeTolerance(10 * SECOND, 30 * SECOND);
  private static final WindowSpec SPEC = WindowSpec.ofMillis(MINUTE);

  private final Map<String, Device> devices = new TreeMap<>();
  private final Map<String, Reading> readings = new TreeMap<>();
  private final List<Partition> partitions =
      List.of(new Partition(), new Partition(), new Partition());
  private final List<String> late = new ArrayList<>();
  private FleetClock fleet;
  private long now = START;
  private long watermark;

  Plant() {
    start(Map.of());
  }

  /** Starts a device that reports every second, by a clock that is ahead by {@code skew}. */
  void switchOn(String stream, int partition, long skew) {
    devices.put(stream, new Device(partition, skew));
  }

  void switchOff(String... streams) {
    devices.keySet().removeAll(List.of(streams));
  }

  void send(String stream, int partition, long time) {
    partitions.get(partition).backlog.add(new Sent(stream, time));
  }

  /** Limits the records that are read from a partition each second. */
  void throttle(int partition, int records) {
    partitions.get(partition).pace = records;
  }

  void run(long duration) {
    for (long end = now + duration; now < end; now += SECOND) {
      report();
      partitions.forEach(this::read);
      tick();
    }
  }

  /** The devices go on while the job is down; then it is restored. */
  void stayDown(long duration) {
    for (long end = now + duration; now < end; now += SECOND) {
      report();
    }
    start(fleet.streamTimes());
    readings
        .values()
        .forEach(r -> r.clock = Reread.of(r.clock, StreamClock::writeTo, StreamClock::readFrom));
  }

  long now() {
    return now;
  }

  long watermark() {
    return watermark;
  }

  /** The stream of each record that came too late. */
  List<String> late() {
    return late;
  }

  /** The end of the stream's last closed window, in minutes from the start. */
  long closedMinutes(String stream) {
    return (readings.get(stream).closedUntil - START) / MINUTE;
  }

  long offset(String stream) {
    return readings.get(stream).clock.skew();
  }

  private void start(Map<Integer, Long> streamTimes) {
    fleet = new FleetClock(partitions.size(), TOLERANCE, streamTimes);
    watermark = Long.MIN_VALUE;
    for (int i = 0; i < partitions.size(); i++) {
      partitions.get(i).clock = new PartitionClock("readings-" + i);
    }
  }

  private void report() {
    devices.forEach((stream, device) -> send(stream, device.partition(), now + device.skew()));
  }

  private void read(Partition partition) {
    for (int i = 0; i < partition.pace && !partition.backlog.isEmpty(); i++) {
      Sent sent = partition.backlog.remove();
      Reading reading = readings.computeIfAbsent(sent.stream(), name -> new Reading());
      reading.clock.observe(
          sent.time(), partition.clock.observe(sent.stream(), sent.time()), TOLERANCE);
      if (reading.windower.isLate(sent.time())) {
        late.add(sent.stream());
      } else {
        reading.windower.add(sent.time(), new double[1], 0, 1);
      }
    }
  }

  private void tick() {
    FleetClock.Time time = null;
    for (int i = 0; i < partitions.size(); i++) {
      Partition partition = partitions.get(i);
      time =
          fleet.report(
              i, partition.backlog.isEmpty(), partition.clock.takeSample().stream().toList(), now);
    }
    long held = time.time();
    for (Partition partition : partitions) {
      partition.clock.update(time, TOLERANCE, now);
      if (partition.backlog.isEmpty()) {
        partition.clock.markComplete(time.time());
      }
      held = Math.min(held, partition.clock.watermarkLimit());
    }
    if (held != PartitionClock.UNKNOWN) {
      watermark = Math.max(watermark, held - TOLERANCE.lateness());
    }
    readings.forEach(
        (stream, reading) ->
            reading.windower.close(
                reading.clock.streamWatermark(watermark, TOLERANCE),
                new Series(stream, "", SPEC),
                window -> reading.closedUntil = window.span().end()));
  }

  private record Device(int partition, long skew) {}

  private record Sent(String stream, long time) {}

  private static final class Partition {
    final Queue<Sent> backlog = new ArrayDeque<>();
    PartitionClock clock;
    int pace = Integer.MAX_VALUE;
  }

  private static final class Reading {
    final Windower windower = Windower.of(SPEC);
    StreamClock clock = new StreamClock();
    long closedUntil = START;
  }
}
