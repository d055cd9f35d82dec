package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.Rules;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Collects one partition's live records into bundles, each with its {@link Provenance}. */
final class LiveBundler implements Receiver {
  private final TimeTolerance tolerance;
  private final OperatorMetrics counters;
  private final Clock clock;
  private final Consumer<SourceRecord> out;
  private final Bundler bundler;
  private final InputHints hints;
  private long offset;
  private byte @Nullable [] value;

  /** Takes each observation, and returns the partition's position in the fleet's time. */
  interface Clock {
    long observe(String stream, long time);
  }

  LiveBundler(
      TopicPartition partition,
      Rules rules,
      TimeTolerance tolerance,
      OperatorMetrics counters,
      Clock clock,
      InputHints hints,
      Consumer<SourceRecord> out) {
    this.hints = hints;
    this.tolerance = tolerance;
    this.counters = counters;
    this.clock = clock;
    this.out = out;
    bundler =
        new Bundler(
            rules,
            counters,
            (bundle, time) -> true,
            open -> {
              Bundle bundle = open.close(open.provenance(partition));
              if (bundle.holdsReadings()) {
                hints.add(bundle.series().stream(), bundle.times());
              }
              out.accept(bundle);
            });
  }

  void read(KafkaMessage message, MessageDecoder decoder) {
    offset = message.offset();
    value = message.value();
    decoder.decode(message, this);
  }

  @Override
  public void record(List<Observation> observations) {
    counters.add(CounterName.RECORDS, 1);
    for (Observation observation : observations) {
      long position = clock.observe(observation.stream(), observation.time());
      OpenBundle bundle = bundler.add(observation, offset, WindowSpec.AUTO);
      if (bundle != null) {
        stamp(bundle, observation.time(), position);
      }
    }
  }

  @Override
  public void reading(String stream, String group, long time, double sample) {
    counters.add(CounterName.RECORDS, 1);
    long position = clock.observe(stream, time);
    stamp(bundler.add(stream, group, time, sample, offset), time, position);
  }

  private void stamp(OpenBundle bundle, long time, long fleetTime) {
    long lead = time - fleetTime;
    boolean inStep = lead >= -tolerance.lateness() && lead <= tolerance.lead();
    bundle.stamp(fleetTime, inStep ? null : value);
  }

  @Override
  public void skipped(String field, boolean isTruth) {
    hints.skipped(field, isTruth);
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    counters.count(letter);
    out.accept(new SourceRecord.Rejected(letter));
  }

  boolean isFull() {
    return bundler.isFull();
  }

  void flush() {
    bundler.flush();
  }
}
