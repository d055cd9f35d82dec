package io.wasserwatch.detect.time;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.WindowStateSerializer;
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
  private final List<String> closedTwice = new ArrayList<>();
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
        .forEach(
            r ->
                r.windows =
                    Reread.of(
                        r.windows, WindowStateSerializer::write, WindowStateSerializer::read));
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

  /** The stream of each window that was closed early, and so in two parts. */
  List<String> closedTwice() {
    return closedTwice;
  }

  /** The end of the stream's last closed window, in minutes from the start. */
  long closedMinutes(String stream) {
    return (readings.get(stream).closedUntil - START) / MINUTE;
  }

  long offset(String stream) {
    return readings.get(stream).windows.clock().skew();
  }

  private void start(Map<Integer, Long> streamTimes) {
    fleet = new FleetClock(partitions.size(), TOLERANCE, streamTimes);
    watermark = Long.MIN_VALUE;
    for (int i = 0; i < partitions.size(); i++) {
      partitions.get(i).clock = new PartitionClock("readings-" + i, TOLERANCE);
    }
  }

  private void report() {
    devices.forEach((stream, device) -> send(stream, device.partition(), now + device.skew()));
  }

  private void read(Partition partition) {
    for (int i = 0; i < partition.pace && !partition.backlog.isEmpty(); i++) {
      Sent sent = partition.backlog.remove();
      Reading reading = readings.computeIfAbsent(sent.stream(), name -> new Reading());
      long stamp =
          Math.max(
              watermark + TOLERANCE.lateness(),
              partition.clock.observe(sent.stream(), sent.time()));
      boolean isInOrder =
          reading
              .windows
              .clock()
              .observe(partitions.indexOf(partition), sent.time(), stamp, now, TOLERANCE);
      if (reading.windows.admit(sent.time(), NumberLayout.PLAIN, isInOrder, TOLERANCE)
          == WindowState.Admission.TAKEN) {
        reading.windows.add(sent.time(), NumberLayout.PLAIN, new double[1], 0, 1);
      } else {
        late.add(sent.stream());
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
      partition.clock.update(time, now);
      if (partition.backlog.isEmpty()) {
        partition.clock.markComplete(time.settled());
      }
      held = Math.min(held, partition.clock.position());
    }
    if (held != PartitionClock.UNKNOWN) {
      watermark = Math.max(watermark, held - TOLERANCE.lateness());
    }
    readings.forEach(
        (stream, reading) -> {
          if (reading.windows.nextClosing(TOLERANCE) > watermark) {
            return;
          }
          reading.windows.clock().advanceTo(watermark, now, TOLERANCE);
          reading.windows.close(
              watermark,
              TOLERANCE,
              window -> {
                if (window.span().end() == reading.closedUntil) {
                  closedTwice.add(stream);
                }
                reading.closedUntil = window.span().end();
              });
        });
  }

  private record Device(int partition, long skew) {}

  private record Sent(String stream, long time) {}

  private static final class Partition {
    final Queue<Sent> backlog = new ArrayDeque<>();
    PartitionClock clock;
    int pace = Integer.MAX_VALUE;
  }

  private static final class Reading {
    WindowState windows = new WindowState(new Series("any", "", SPEC));
    long closedUntil = START;
  }
}
