package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Arrivals.Arrival;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.option.Rules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins each live stream's observations into bundles. A job that has caught up reads one reading of
 * each stream at a time, and each would cross the shuffle and touch the stream's state alone.
 *
 * <p>The watermark trails the readings by the lateness, and no step acts on a reading before the
 * watermark is there. So readings wait until it reaches the earliest of them, or the last one that
 * was sent. The stream then never looks quiet, and no alert comes later.
 */
final class LiveBundler {
  /** The readings of one stream that may wait. A larger bundle would save little more. */
  private static final int MOST_WAITING = 16;

  /** A record takes four places: its time, its offset, the fleet's time, and a reading's bits. */
  private static final int WIDTH = 4;

  private final Rules rules;
  private final long mostStreams;
  private final Consumer<Bundle> out;

  /** The streams that are ahead of the watermark, by name. */
  private final Map<String, Waiting> streams = new HashMap<>();

  private long watermark = Long.MIN_VALUE;
  private long nextDue = Long.MAX_VALUE;

  /** The readings of further streams do not wait. */
  LiveBundler(Rules rules, long mostStreams, Consumer<Bundle> out) {
    this.rules = rules;
    this.mostStreams = mostStreams;
    this.out = out;
  }

  void add(Arrivals arrivals) {
    List<Waiting> urgent = new ArrayList<>();
    // In a loop of their own, the cache misses of the lookups overlap.
    @Nullable Waiting[] known = new Waiting[arrivals.all().size()];
    for (int i = 0; i < known.length; i++) {
      Waiting waiting = streams.get(arrivals.all().get(i).stream());
      known[i] = waiting != null && waiting.takes(arrivals.all().get(i), arrivals) ? waiting : null;
    }
    for (int i = 0; i < known.length; i++) {
      Arrival next = arrivals.all().get(i);
      Waiting waiting = known[i];
      if (waiting == null || waiting.isReplaced) {
        waiting = waitingFor(next, arrivals);
      }
      if (next.isTimeCorrection()) {
        waiting.send();
        out.accept(waiting.timeCorrection(next.fleetTime()));
      } else {
        waiting.append(next);
      }
      if (!waiting.isUrgent && !waiting.mayWait()) {
        waiting.isUrgent = true;
        urgent.add(waiting);
      }
      nextDue = Math.min(nextDue, waiting.due);
    }
    for (Waiting waiting : urgent) {
      waiting.send();
      waiting.isUrgent = false;
      if (streams.size() > mostStreams || waiting.kind != Observation.Kind.READING) {
        streams.remove(waiting.series.stream(), waiting);
      }
    }
  }

  private Waiting waitingFor(Arrival next, Arrivals from) {
    Waiting waiting = streams.get(next.stream());
    if (waiting != null && waiting.takes(next, from)) {
      return waiting;
    } else if (waiting != null) {
      waiting.send();
      waiting.isReplaced = true;
    }
    waiting = new Waiting(next, from);
    streams.put(next.stream(), waiting);
    return waiting;
  }

  /** Sends what must go before this watermark. */
  void advanceTo(long time) {
    watermark = time;
    if (time < nextDue) {
      return;
    }
    nextDue = Long.MAX_VALUE;
    for (Iterator<Waiting> all = streams.values().iterator(); all.hasNext(); ) {
      Waiting waiting = all.next();
      if (waiting.due <= time) {
        waiting.send();
      }
      if (waiting.due <= time) {
        all.remove();
      } else {
        nextDue = Math.min(nextDue, waiting.due);
      }
    }
  }

  void flush() {
    streams.values().forEach(Waiting::send);
  }

  /** One stream's records of one kind, from one partition. */
  private final class Waiting {
    final Series series;
    final Observation.Kind kind;
    final String topic;
    final int partition;
    long[] records = new long[WIDTH];
    int size;

    /** The numbers of each record, unless those are readings. */
    @Nullable List<double[]> several;

    int length;
    Map<Integer, byte[]> originals = Map.of();

    /** The watermark before which they must be sent. A stream's first records go at once. */
    long due = Long.MIN_VALUE;

    boolean isUrgent;
    boolean isReplaced;

    Waiting(Arrival first, Arrivals from) {
      kind = first.kind();
      WindowSpec spec = rules.of(first.stream(), first.group()).window(kind, WindowSpec.AUTO);
      series = new Series(first.stream(), first.group(), spec);
      topic = from.topic();
      partition = from.partition();
    }

    boolean takes(Arrival next, Arrivals from) {
      return next.kind() == kind
          && from.partition() == partition
          && from.topic().equals(topic)
          && next.group().equals(series.group());
    }

    /** A record that is out of step carries its original, and its stream goes by its own clock. */
    boolean mayWait() {
      return due > watermark && size < MOST_WAITING && originals.isEmpty();
    }

    void append(Arrival next) {
      double[] numbers = next.several();
      int count = numbers == null ? 1 : numbers.length;
      if (length + count > OpenBundle.LONGEST) {
        send();
      }
      if (WIDTH * size == records.length) {
        records = Arrays.copyOf(records, Math.max(WIDTH * MOST_WAITING, 2 * records.length));
      }
      records[WIDTH * size] = next.time();
      records[WIDTH * size + 1] = next.offset();
      records[WIDTH * size + 2] = next.fleetTime();
      records[WIDTH * size + 3] = Double.doubleToRawLongBits(next.reading());
      if (numbers != null) {
        several = several == null ? new ArrayList<>() : several;
        several.add(numbers);
      }
      if (next.original() != null) {
        originals = originals.isEmpty() ? new HashMap<>() : originals;
        originals.put(size, next.original());
      }
      size++;
      length += count;
      due = Math.min(due, next.time());
    }

    void send() {
      if (size == 0) {
        return;
      }
      long[] times = new long[size];
      long[] offsets = new long[size];
      long[] fleetTimes = new long[size];
      long[] ends = new long[size];
      double[] numbers = several != null && size == 1 ? several.get(0) : new double[length];
      for (int i = 0, end = 0; i < size; i++) {
        times[i] = records[WIDTH * i];
        offsets[i] = records[WIDTH * i + 1];
        fleetTimes[i] = records[WIDTH * i + 2];
        if (several == null) {
          numbers[end++] = Double.longBitsToDouble(records[WIDTH * i + 3]);
        } else {
          System.arraycopy(several.get(i), 0, numbers, end, several.get(i).length);
          end += several.get(i).length;
        }
        ends[i] = end;
      }
      Provenance from = new Provenance(topic, partition, offsets, fleetTimes, originals);
      due = times[size - 1];
      // A backlog must not leave a large array behind.
      records = size > MOST_WAITING ? new long[WIDTH] : records;
      size = 0;
      length = 0;
      several = null;
      originals = Map.of();
      out.accept(new Bundle(series, kind.layout(), times, ends, numbers, from));
    }

    Bundle timeCorrection(long fleetTime) {
      long[] none = {};
      Provenance from = new Provenance(topic, partition, none, new long[] {fleetTime}, Map.of());
      return new Bundle(series, none, none, new double[0], from);
    }
  }
}
