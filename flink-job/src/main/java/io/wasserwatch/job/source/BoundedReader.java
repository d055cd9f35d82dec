package io.wasserwatch.job.source;

import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.format.Receiver;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.window.WindowSpec;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Reads bounded input into bundles. Flink sorts them by stream and timestamp, so a bundle holds
 * only records whose order does not matter: those of one pane, or of one instant.
 */
abstract class BoundedReader<I> extends AbstractStreamOperator<Arrival>
    implements OneInputStreamOperator<I, Arrival>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  final Settings settings;
  private transient Meters meters;
  private transient Bundler bundler;

  BoundedReader(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open() throws Exception {
    meters = new Meters(getMetricGroup());
    bundler =
        new Bundler(
            new Rules(settings),
            meters,
            (bundle, time) -> place(bundle, time) == place(bundle, bundle.firstTime()),
            bundle ->
                output.collect(
                    new StreamRecord<>(bundle.close(null), place(bundle, bundle.firstTime()))));
  }

  private static long place(OpenBundle bundle, long time) {
    WindowSpec spec = bundle.series().spec();
    return spec.isDuration() ? time - Math.floorMod(time, spec.slide()) : time;
  }

  /** Takes records. Unless an option sets one, readings get their stream's window here, or auto. */
  final Receiver receiver(Map<String, WindowSpec> windows) {
    return new Receiver() {
      @Override
      public void record(List<Observation> observations) {
        meters.add(Count.RECORDS, 1);
        for (Observation one : observations) {
          bundler.add(one, 0, windows.getOrDefault(one.stream(), WindowSpec.AUTO));
        }
        if (bundler.isFull()) {
          bundler.flush();
        }
      }

      @Override
      public void deadLetter(DeadLetter letter) {
        meters.count(letter);
        output.collect(new StreamRecord<>(new Arrival.Rejected(letter), 0));
      }
    };
  }

  @Override
  public final void endInput() {
    bundler.flush();
  }
}
