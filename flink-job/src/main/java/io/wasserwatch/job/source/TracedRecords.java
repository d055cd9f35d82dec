package io.wasserwatch.job.source;

import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.format.Message;
import io.wasserwatch.job.format.MessageDecoder;
import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.format.Receiver;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.time.Patience;
import io.wasserwatch.window.WindowSpec;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One partition's live records on their way into bundles, each with its {@link Trail}. */
final class TracedRecords implements Receiver {
  private final Patience patience;
  private final Meters meters;
  private final Clock clock;
  private final Consumer<Arrival> out;
  private final Bundler bundler;
  private long offset;
  private byte @Nullable [] value;

  /** Takes each observation, and says the fleet's time at its place. */
  interface Clock {
    long observe(String stream, long time);
  }

  TracedRecords(
      TopicPartition partition,
      Rules rules,
      Patience patience,
      Meters meters,
      Clock clock,
      Consumer<Arrival> out) {
    this.patience = patience;
    this.meters = meters;
    this.clock = clock;
    this.out = out;
    bundler =
        new Bundler(
            rules,
            meters,
            (bundle, time) -> true,
            bundle -> out.accept(bundle.close(bundle.trail(partition))));
  }

  void read(Message message, MessageDecoder decoder) {
    offset = message.offset();
    value = message.value();
    decoder.decode(message, this);
  }

  @Override
  public void record(List<Observation> observations) {
    meters.add(Count.RECORDS, 1);
    for (Observation observation : observations) {
      long there = clock.observe(observation.stream(), observation.time());
      OpenBundle bundle = bundler.add(observation, offset, WindowSpec.AUTO);
      if (bundle != null) {
        trace(bundle, observation.time(), there);
      }
    }
  }

  @Override
  public void reading(String stream, String group, long time, double sample) {
    meters.add(Count.RECORDS, 1);
    long there = clock.observe(stream, time);
    trace(bundler.add(stream, group, time, sample, offset), time, there);
  }

  private void trace(OpenBundle bundle, long time, long fleetTime) {
    long lead = time - fleetTime;
    boolean inStep = lead >= -patience.lateness() && lead <= patience.lateness() + patience.idle();
    bundle.trace(fleetTime, inStep ? null : value);
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    meters.count(letter);
    out.accept(new Arrival.Rejected(letter));
  }

  boolean isFull() {
    return bundler.isFull();
  }

  void flush() {
    bundler.flush();
  }
}
