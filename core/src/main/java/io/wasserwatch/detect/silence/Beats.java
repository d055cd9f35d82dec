package io.wasserwatch.detect.silence;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The times of records that wait to be put in order. Those of one second are kept as one beat. */
final class Beats {
  static final long SLOT = 1_000;

  /** The beats that may wait beyond the present, which only stray times reach. */
  private static final int MOST_AHEAD = 64;

  private final NavigableMap<Long, Beat> waiting = new TreeMap<>();

  record Beat(long first, long last, long records) {
    /** The watermark at which no more records can join. */
    long completeAt() {
      return first - Math.floorMod(first, SLOT) + SLOT;
    }

    private Beat with(Beat other) {
      return new Beat(
          Math.min(first, other.first), Math.max(last, other.last), records + other.records);
    }
  }

  void add(long time) {
    add(new Beat(time, time, 1));
  }

  private void add(Beat beat) {
    waiting.merge(beat.completeAt(), beat, Beat::with);
  }

  @Nullable Beat next() {
    return waiting.isEmpty() ? null : waiting.firstEntry().getValue();
  }

  void dropNext() {
    waiting.pollFirstEntry();
  }

  /** Drops the furthest of too many beats after the given time. */
  void trimBeyond(long present) {
    for (int ahead = waiting.tailMap(present, false).size(); ahead > MOST_AHEAD; ahead--) {
      waiting.pollLastEntry();
    }
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeSteps(
        out,
        waiting.values().stream().flatMapToLong(b -> LongStream.of(b.first, b.last)).toArray());
    for (Beat beat : waiting.values()) {
      Bytes.writeCount(out, beat.records);
    }
  }

  static Beats readFrom(DataInput in) throws IOException {
    Beats beats = new Beats();
    long[] times = Bytes.readSteps(in);
    for (int i = 0; i < times.length; i += 2) {
      beats.add(new Beat(times[i], times[i + 1], Bytes.readCount(in)));
    }
    return beats;
  }
}
