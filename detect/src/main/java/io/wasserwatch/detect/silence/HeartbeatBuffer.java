package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The times of records that wait to be put in order. Those of one second are kept as one burst.
 * Every record passes through here, so the bursts lie in one sorted array, and not in a tree.
 */
final class HeartbeatBuffer {
  static final long SLOT = 1_000;

  /** The bursts that may wait beyond the present, which only stray times reach. */
  private static final int MOST_AHEAD = 64;

  /** A burst takes three places: its first time, its last time, and its number of records. */
  private static final int WIDTH = 3;

  private long[] bursts = {};

  /** The places in use. */
  private int from;

  private int to;

  record Burst(long first, long last, long records) {
    /** The watermark at which no more records can join. */
    long completeAt() {
      return endOfSlot(first);
    }
  }

  private static long endOfSlot(long time) {
    return time - Math.floorMod(time, SLOT) + SLOT;
  }

  void add(long time) {
    add(time, time, 1);
  }

  private void add(long first, long last, long records) {
    if (to == bursts.length) {
      resize();
    }
    long end = endOfSlot(first);
    int place = placeOf(end);
    if (place > from && bursts[place - WIDTH] >= end - SLOT) {
      place -= WIDTH;
      put(
          place,
          Math.min(first, bursts[place]),
          Math.max(last, bursts[place + 1]),
          records + bursts[place + 2]);
    } else {
      System.arraycopy(bursts, place, bursts, place + WIDTH, to - place);
      to += WIDTH;
      put(place, first, last, records);
    }
  }

  /** Moves the bursts to the front of an array that has room for as many again. */
  private void resize() {
    int used = to - from;
    int wanted = used + Math.max(8 * WIDTH, used);
    // A new array every few seconds would outlive a young collection, and have to be copied.
    long[] room = bursts.length >= wanted && !isOversized() ? bursts : new long[wanted];
    System.arraycopy(bursts, from, room, 0, used);
    bursts = room;
    to = used;
    from = 0;
  }

  private void put(int place, long first, long last, long records) {
    bursts[place] = first;
    bursts[place + 1] = last;
    bursts[place + 2] = records;
  }

  /** The place after the bursts that are complete at a time. Most times belong at the end. */
  private int placeOf(long time) {
    int place = to;
    while (place > from && endOfSlot(bursts[place - WIDTH]) > time) {
      place -= WIDTH;
    }
    return place;
  }

  int size() {
    return (to - from) / WIDTH;
  }

  @Nullable Burst next() {
    return from == to ? null : new Burst(bursts[from], bursts[from + 1], bursts[from + 2]);
  }

  void dropNext() {
    from += WIDTH;
    if (isOversized()) {
      resize();
    }
  }

  /** A backlog must not leave a large array behind. */
  private boolean isOversized() {
    return bursts.length > 4 * (to - from) + MOST_AHEAD * WIDTH;
  }

  /** Drops the bursts that are complete at a time. */
  void dropUntil(long time) {
    from = placeOf(time);
  }

  /** Drops the furthest of too many bursts after the given time. */
  void trimBeyond(long present) {
    to = Math.min(to, placeOf(present) + MOST_AHEAD * WIDTH);
  }

  void writeTo(DataOutput out) throws IOException {
    long[] times = new long[2 * size()];
    Arrays.setAll(times, i -> bursts[from + i / 2 * WIDTH + i % 2]);
    Bytes.writeSteps(out, times);
    for (int place = from; place < to; place += WIDTH) {
      Bytes.writeCount(out, bursts[place + 2]);
    }
  }

  static HeartbeatBuffer readFrom(DataInput in) throws IOException {
    HeartbeatBuffer buffer = new HeartbeatBuffer();
    long[] times = Bytes.readSteps(in);
    for (int i = 0; i < times.length; i += 2) {
      buffer.add(times[i], times[i + 1], Bytes.readCount(in));
    }
    return buffer;
  }
}
