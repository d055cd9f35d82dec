package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The times of records that wait to be put in order. Those of one second are kept as one burst. */
final class HeartbeatBuffer {
  static final long SLOT = 1_000;

  /** The bursts that may wait beyond the present, which only stray times reach. */
  private static final int MOST_AHEAD = 64;

  final NavigableMap<Long, Burst> bursts = new TreeMap<>();

  record Burst(long first, long last, long records) {
    /** The watermark at which no more records can join. */
    long completeAt() {
      return first - Math.floorMod(first, SLOT) + SLOT;
    }

    private Burst with(Burst other) {
      return new Burst(
          Math.min(first, other.first), Math.max(last, other.last), records + other.records);
    }
  }

  void add(long time) {
    add(new Burst(time, time, 1));
  }

  private void add(Burst burst) {
    bursts.merge(burst.completeAt(), burst, Burst::with);
  }

  @Nullable Burst next() {
    return bursts.isEmpty() ? null : bursts.firstEntry().getValue();
  }

  void dropNext() {
    bursts.pollFirstEntry();
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeSteps(
        out,
        bursts.values().stream()
            .flatMapToLong(one -> LongStream.of(one.first, one.last))
            .toArray());
    for (Burst burst : bursts.values()) {
      Bytes.writeCount(out, burst.records);
    }
  }

  static HeartbeatBuffer readFrom(DataInput in) throws IOException {
    HeartbeatBuffer buffer = new HeartbeatBuffer();
    long[] times = Bytes.readSteps(in);
    for (int i = 0; i < times.length; i += 2) {
      buffer.add(new Burst(times[i], times[i + 1], Bytes.readCount(in)));
    }
    return buffer;
  }

  /** Drops the furthest of too many bursts after the given time. */
  void trimBeyond(long present) {
    for (int ahead = bursts.tailMap(present, false).size(); ahead > MOST_AHEAD; ahead--) {
      bursts.pollLastEntry();
    }
  }
}
