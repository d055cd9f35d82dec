package io.wasserwatch.job.source;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Joins a stream's single readings into bundles. A job that has caught up reads one reading of each
 * stream at a time, and each would cross the shuffle and touch the stream's state alone.
 *
 * <p>The watermark trails the readings by the lateness, and no step acts on a reading before the
 * watermark is there. So readings wait until it reaches the earliest of them, or the last one that
 * was sent. The stream then never looks quiet, and no alert comes later.
 */
final class Coalescer {
  /** Of one stream. A larger bundle would save little more. */
  private static final int MOST_READINGS = 16;

  /** A reading takes four places: its time, its offset, the fleet's time, and its value's bits. */
  private static final int WIDTH = 4;

  private final long mostStreams;
  private final Consumer<Bundle> out;

  /** The streams that are ahead of the watermark, by name. */
  private final Map<String, Waiting> streams = new HashMap<>();

  private long watermark = Long.MIN_VALUE;
  private long nextDue = Long.MAX_VALUE;

  /** The readings of further streams do not wait. */
  Coalescer(long mostStreams, Consumer<Bundle> out) {
    this.mostStreams = mostStreams;
    this.out = out;
  }

  /** Takes a live bundle. */
  void add(Bundle bundle) {
    Provenance from = requireNonNull(bundle.provenance());
    // A record that is out of step carries its original, and its stream goes by its own clock.
    boolean mayWait = bundle.size() > 0 && bundle.holdsReadings() && from.originals().isEmpty();
    String stream = bundle.series().stream();
    Waiting waiting = streams.get(stream);
    if (waiting != null && mayWait && waiting.takes(bundle)) {
      waiting.append(bundle);
      if (waiting.due <= watermark) {
        waiting.send();
      }
      nextDue = Math.min(nextDue, waiting.due);
      return;
    }
    if (waiting != null) {
      waiting.send();
      streams.remove(stream);
    }
    out.accept(bundle);
    if (mayWait && streams.size() < mostStreams) {
      waiting = new Waiting(bundle);
      streams.put(stream, waiting);
      nextDue = Math.min(nextDue, waiting.due);
    }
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

  /** One stream's readings from one partition. */
  private final class Waiting {
    final Series series;
    final String topic;
    final int partition;
    long[] readings = {};
    int size;

    /** The watermark before which they must be sent. */
    long due;

    Waiting(Bundle sent) {
      Provenance from = requireNonNull(sent.provenance());
      series = sent.series();
      topic = from.topic();
      partition = from.partition();
      due = sent.times()[sent.size() - 1];
    }

    boolean takes(Bundle bundle) {
      Provenance from = requireNonNull(bundle.provenance());
      return size + bundle.size() <= MOST_READINGS
          && from.partition() == partition
          && from.topic().equals(topic)
          && bundle.series().equals(series);
    }

    void append(Bundle bundle) {
      Provenance from = requireNonNull(bundle.provenance());
      readings = readings.length == 0 ? new long[MOST_READINGS * WIDTH] : readings;
      for (int i = 0; i < bundle.size(); i++) {
        int place = WIDTH * size++;
        readings[place] = bundle.times()[i];
        readings[place + 1] = from.offsets()[i];
        readings[place + 2] = from.fleetTimes()[i];
        readings[place + 3] = Double.doubleToRawLongBits(bundle.numbers()[i]);
        due = Math.min(due, bundle.times()[i]);
      }
    }

    void send() {
      if (size == 0) {
        return;
      }
      long[] times = new long[size];
      long[] offsets = new long[size];
      long[] fleetTimes = new long[size];
      long[] ends = new long[size];
      double[] values = new double[size];
      for (int i = 0; i < size; i++) {
        times[i] = readings[WIDTH * i];
        offsets[i] = readings[WIDTH * i + 1];
        fleetTimes[i] = readings[WIDTH * i + 2];
        values[i] = Double.longBitsToDouble(readings[WIDTH * i + 3]);
        ends[i] = i + 1L;
      }
      due = times[size - 1];
      size = 0;
      out.accept(
          new Bundle(
              series,
              times,
              ends,
              values,
              new Provenance(topic, partition, offsets, fleetTimes, Map.of())));
    }
  }
}
