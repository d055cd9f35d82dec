package io.wasserwatch.detect.time;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * The median of the latest times of one partition's streams. Each stream counts once, however much
 * it sends.
 *
 * <p>It is taken over a bottom-k sample: the streams with the lowest hashes, which no burst of
 * other streams can crowd out. A stream leaves the sample once it has been silent for a whole
 * epoch, which is an hour of event time. Epochs are timed by the progress of any one stream, since
 * even a clock that is wrong runs at the right rate.
 */
final class MedianEventTime {
  static final long UNKNOWN = Long.MIN_VALUE;
  private static final int SAMPLE_SIZE = 64;
  private static final long EPOCH = Duration.ofHours(1).toMillis();

  private final Map<Integer, Entry> sample = new HashMap<>();
  private final long[] sortedTimes = new long[SAMPLE_SIZE];
  private int highestHash = Integer.MAX_VALUE;

  /** The stream that times the epoch. Another takes over after too many records without it. */
  private int timekeeper;

  private long timekeeperTime = UNKNOWN;
  private long recordsWithoutTimekeeper;
  private long mostRecordsWithoutTimekeeper;
  private long elapsedInEpoch;
  private long epoch;

  /** Takes a record's time. The stream is a well-mixed hash, not negative. */
  void observe(int stream, long time) {
    advanceEpoch(stream, time);
    if (stream > highestHash) {
      return;
    }
    Entry entry = sample.get(stream);
    if (entry == null) {
      if (sample.size() == SAMPLE_SIZE) {
        sample.remove(highestHash);
      }
      sample.put(stream, new Entry(time, epoch));
      onSampleChange();
    } else {
      long before = entry.latest;
      entry.update(time, epoch);
      replaceSorted(before, entry.latest);
    }
  }

  /** The lower median. */
  long time() {
    return switch (sample.size()) {
      case 0 -> UNKNOWN;
      case 1 -> sample.values().iterator().next().confirmed;
      default -> sortedTimes[(sample.size() - 1) / 2];
    };
  }

  long epoch() {
    return epoch;
  }

  /** The time of each sampled stream, by its hash. */
  Map<Integer, Long> times() {
    Map<Integer, Long> times = new HashMap<>();
    sample.forEach(
        (stream, entry) -> times.put(stream, sample.size() == 1 ? entry.confirmed : entry.latest));
    return times;
  }

  private void onSampleChange() {

    int size = 0;
    for (Entry entry : sample.values()) {
      sortedTimes[size++] = entry.latest;
    }
    Arrays.sort(sortedTimes, 0, size);
    highestHash = size == SAMPLE_SIZE ? Collections.max(sample.keySet()) : Integer.MAX_VALUE;
    // The k-minimum-values estimate of the number of streams.
    long streams = (long) size * Integer.MAX_VALUE / Math.max(1, highestHash);
    mostRecordsWithoutTimekeeper = 16 + 8 * streams;
  }

  private void replaceSorted(long old, long time) {
    int size = sample.size();
    // Streams report in turn, so the oldest time mostly becomes the newest.
    int from = old == sortedTimes[0] ? 0 : Arrays.binarySearch(sortedTimes, 0, size, old);
    int found =
        time >= sortedTimes[size - 1] ? size : Arrays.binarySearch(sortedTimes, 0, size, time);
    int to = found < 0 ? -found - 1 : found;
    if (to > from) {
      System.arraycopy(sortedTimes, from + 1, sortedTimes, from, --to - from);
    } else {
      System.arraycopy(sortedTimes, to, sortedTimes, to + 1, from - to);
    }
    sortedTimes[to] = time;
  }

  private void advanceEpoch(int stream, long time) {
    if (stream == timekeeper && timekeeperTime != UNKNOWN && time > timekeeperTime) {
      elapsedInEpoch += Math.min(time - timekeeperTime, EPOCH / 4); // One jump ends no epoch.
      timekeeperTime = time;
      recordsWithoutTimekeeper = 0;
    } else if (timekeeperTime == UNKNOWN
        || ++recordsWithoutTimekeeper > mostRecordsWithoutTimekeeper) {
      timekeeper = stream;
      timekeeperTime = time;
      recordsWithoutTimekeeper = 0;
    }
    if (elapsedInEpoch >= EPOCH) {
      elapsedInEpoch = 0;
      epoch++;
      sample.values().removeIf(entry -> entry.epoch < epoch - 1);
      onSampleChange();
    }
  }

  private static final class Entry {
    long latest;
    long epoch;

    /**
     * The latest time, unless that was a jump. A sample of one has no median to ignore a stray
     * time.
     */
    long confirmed;

    private long step;

    /** Whether the last record went back in time. Only two in a row move {@link #latest} back. */
    private boolean wentBack;

    Entry(long time, long epoch) {
      this.latest = time;
      this.confirmed = time;
      this.epoch = epoch;
    }

    void update(long time, long currentEpoch) {
      wentBack = !wentBack && time < latest;
      if (time != latest && !wentBack) {
        confirmed = time - latest <= 2 * step ? time : latest;
        step = Math.max(0, time - latest);
        latest = time;
      }
      epoch = currentEpoch;
    }
  }
}
