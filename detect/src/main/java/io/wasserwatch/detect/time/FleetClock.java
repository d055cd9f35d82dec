package io.wasserwatch.detect.time;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The fleet's time: the median of the latest times of the streams that the partitions have sampled.
 * When that has stood still for {@code idle}, and no partition has a backlog, the time follows the
 * wall clock.
 */
public final class FleetClock {

  /**
   * For how long records and reports may be on their way, in milliseconds of the wall clock. A
   * producer sends each partition's batch on its own, so a partition that looks caught up may be
   * this far behind the others. A reader that has not reported for this long is down or behind.
   */
  static final long IN_FLIGHT = 2_000;

  /** Among fewer, one fast clock can be the median, which is then capped by the wall clock. */
  private static final int FEWEST_STREAMS = 3;

  /** Stands for all partitions after a restore, until it expires like a silent one. */
  private static final String RESTORED = "";

  private final TimeTolerance tolerance;
  private final long[] caughtUpAt;
  private final Map<String, Partition> partitions = new HashMap<>();

  /** The answers of the last {@link #IN_FLIGHT}, and the one before them, by the wall clock. */
  private final NavigableMap<Long, Long> answers = new TreeMap<>();

  private long samplesStored;
  private long lastMedian = MedianEventTime.UNKNOWN;
  private long quiet;

  /**
   * The latest answer that was given with no backlog. Watermarks have followed it, so time cannot
   * go back behind it.
   */
  private long reached = MedianEventTime.UNKNOWN;

  private long lastReport = MedianEventTime.UNKNOWN;

  /** Starts from the {@link #streamTimes()} of an earlier run, or from none. */
  public FleetClock(int readers, TimeTolerance tolerance, Map<Integer, Long> streamTimes) {
    this.tolerance = tolerance;
    caughtUpAt = new long[readers];
    Arrays.fill(caughtUpAt, MedianEventTime.UNKNOWN);
    partitions.computeIfAbsent(RESTORED, name -> new Partition()).streamTimes = streamTimes;
  }

  /** Takes one reader's report, and answers with the time. */
  public Time report(int reader, boolean caughtUp, List<PartitionSample> received, long wallClock) {
    received.forEach(this::store);
    caughtUpAt[reader] = caughtUp ? wallClock : MedianEventTime.UNKNOWN;
    boolean allCaughtUp = Arrays.stream(caughtUpAt).allMatch(at -> at >= wallClock - IN_FLIGHT);
    if (allCaughtUp && lastReport >= wallClock - IN_FLIGHT && reached != MedianEventTime.UNKNOWN) {
      long elapsed = Math.max(0, wallClock - lastReport);
      quiet += elapsed;
      reached += Math.max(0, Math.min(elapsed, quiet - tolerance.idle()));
    }
    lastReport = wallClock;
    if (!received.isEmpty() || lastMedian == MedianEventTime.UNKNOWN) {
      long median = median(wallClock);
      quiet = median == lastMedian ? quiet : 0;
      lastMedian = median;
    }
    long time = Math.max(reached, lastMedian);
    reached = allCaughtUp ? time : reached;
    // Readers that have no partition yet have no backlog either, which says nothing of the topic.
    return new Time(time, settled(time, wallClock), allCaughtUp && time != MedianEventTime.UNKNOWN);
  }

  private long settled(long time, long wallClock) {
    answers.put(wallClock, time);
    Map.Entry<Long, Long> earlier = answers.floorEntry(wallClock - IN_FLIGHT);
    if (earlier == null) {
      return MedianEventTime.UNKNOWN;
    }
    answers.headMap(earlier.getKey()).clear();
    return earlier.getValue();
  }

  /** Each sampled stream's latest time, in whichever partition. */
  public Map<Integer, Long> streamTimes() {
    Map<Integer, Long> streamTimes = new HashMap<>();
    for (Partition known : partitions.values()) {
      known.streamTimes.forEach((stream, time) -> streamTimes.merge(stream, time, Math::max));
    }
    return streamTimes;
  }

  private long median(long wallClock) {
    long[] times = streamTimes().values().stream().mapToLong(Long::longValue).sorted().toArray();
    if (times.length == 0) {
      return MedianEventTime.UNKNOWN;
    }
    long median = times[(times.length - 1) / 2];
    return times.length < FEWEST_STREAMS ? Math.min(median, wallClock) : median;
  }

  /** Stores a sample, and drops the partitions that were silent for a whole epoch of this one. */
  private void store(PartitionSample sample) {
    Partition known = partitions.computeIfAbsent(sample.partition(), name -> new Partition());
    known.streamTimes = sample.streamTimes();
    known.heardAt = ++samplesStored;
    if (sample.epoch() != known.epoch) {
      long silentBefore = known.epochBeganAt;
      partitions.values().removeIf(other -> other.heardAt < silentBefore);
      known.epoch = sample.epoch();
      known.epochBeganAt = samplesStored;
    }
  }

  /**
   * The latest time of each stream that one partition has sampled, by the stream's hash.
   *
   * @param epoch counts the hours of event time that the partition has seen go by
   */
  public record PartitionSample(String partition, long epoch, Map<Integer, Long> streamTimes)
      implements Serializable {}

  /**
   * The fleet's time, or {@link PartitionClock#UNKNOWN}.
   *
   * @param settled an earlier time, all of whose records have reached their partitions
   * @param caughtUp whether no partition has a backlog
   */
  public record Time(long time, long settled, boolean caughtUp) implements Serializable {}

  private static final class Partition {
    Map<Integer, Long> streamTimes = Map.of();
    long heardAt;
    long epoch;
    long epochBeganAt;
  }
}
