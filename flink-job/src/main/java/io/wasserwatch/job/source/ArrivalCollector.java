package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Arrivals.Arrival;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Lists one partition's live observations, each with the fleet's time. It touches nothing that
 * belongs to a stream, since that would stall the parser with a cache miss for each record.
 */
final class ArrivalCollector implements Receiver {
  private static final long MOST_BYTES = 16 << 20;
  private static final int BYTES_OF_AN_ARRIVAL = 100;

  private final TopicPartition partition;
  private final TimeTolerance tolerance;
  private final OperatorMetrics counters;
  private final Clock clock;
  private final Consumer<SourceRecord> out;
  private List<Arrival> arrivals = new ArrayList<>();
  private SortedMap<String, Boolean> skipped = new TreeMap<>();
  private long bytes;
  private long offset;
  private byte @Nullable [] value;

  /** Takes each observation, and returns the partition's position in the fleet's time. */
  interface Clock {
    long observe(String stream, long time);
  }

  ArrivalCollector(
      TopicPartition partition,
      TimeTolerance tolerance,
      OperatorMetrics counters,
      Clock clock,
      Consumer<SourceRecord> out) {
    this.partition = partition;
    this.tolerance = tolerance;
    this.counters = counters;
    this.clock = clock;
    this.out = out;
  }

  void read(KafkaMessage message, MessageDecoder decoder) {
    offset = message.offset();
    value = message.value();
    decoder.decode(message, this);
  }

  @Override
  public void record(List<Observation> observations) {
    counters.add(CounterName.RECORDS, 1);
    for (Observation one : observations) {
      if (one.missing() > 0) {
        counters.add(CounterName.MISSING_VALUES, one.missing());
      }
      double[] numbers = one.numbers();
      if (numbers.length == 0) {
        clock.observe(one.stream(), one.time());
      } else if (one.kind() == Observation.Kind.READING) {
        add(one.stream(), one.group(), one.kind(), one.time(), numbers[0], null);
      } else {
        bytes += 2L * Double.BYTES * numbers.length;
        add(one.stream(), one.group(), one.kind(), one.time(), 0, numbers);
      }
    }
  }

  @Override
  public void reading(String stream, String group, long time, double sample) {
    counters.add(CounterName.RECORDS, 1);
    add(stream, group, Observation.Kind.READING, time, sample, null);
  }

  private void add(
      String stream,
      String group,
      Observation.Kind kind,
      long time,
      double reading,
      double @Nullable [] several) {
    long fleetTime = clock.observe(stream, time);
    long lead = time - fleetTime;
    byte[] original = lead >= -tolerance.lateness() && lead <= tolerance.lead() ? null : value;
    arrivals.add(
        new Arrival(stream, group, kind, time, reading, several, offset, fleetTime, original));
    bytes += BYTES_OF_AN_ARRIVAL;
  }

  @Override
  public void skipped(String field, boolean isTruth) {
    skipped.put(field, isTruth);
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    counters.count(letter);
    out.accept(new SourceRecord.Rejected(letter));
  }

  boolean isFull() {
    return bytes > MOST_BYTES;
  }

  void flush() {
    if (!arrivals.isEmpty() || !skipped.isEmpty()) {
      out.accept(new Arrivals(partition.topic(), partition.partition(), arrivals, skipped));
      arrivals = new ArrayList<>(arrivals.size());
      skipped = new TreeMap<>();
      bytes = 0;
    }
  }
}
