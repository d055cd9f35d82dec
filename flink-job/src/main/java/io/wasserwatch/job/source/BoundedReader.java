package io.wasserwatch.job.source;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Reads bounded input into bundles, which Flink sorts by stream and timestamp.
 *
 * <p>A bundle's timestamp is the start of its first pane, so no window closes before all of its
 * records have come. A bundle goes on for as long as its stream's records are in order. For ordered
 * input Flink thus sorts one element for thousands of readings, and for shuffled input one for
 * each.
 */
abstract class BoundedReader<I> extends AbstractStreamOperator<SourceRecord>
    implements OneInputStreamOperator<I, SourceRecord>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  /** A record further ahead than this would keep its window open for long, and starts a bundle. */
  private static final int MOST_PANES_AHEAD = 64;

  final Settings settings;
  private transient Rules rules;
  private transient OperatorMetrics counters;
  private transient Bundler bundler;
  private transient InputHints hints;

  BoundedReader(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open() throws Exception {
    counters = new OperatorMetrics(getMetricGroup());
    hints = InputOptions.hints(settings);
    rules = new Rules(settings);
    bundler =
        new Bundler(
            rules,
            counters,
            this::continues,
            open -> {
              Bundle bundle = open.close(null);
              if (bundle.holdsReadings()) {
                hints.add(bundle.series().stream(), bundle.times(), bundle.numbers());
              }
              output.collect(new StreamRecord<>(bundle, place(open, open.firstTime())));
            });
  }

  private boolean continues(OpenBundle bundle, long time) {
    WindowSpec spec = bundle.series().spec();
    long ahead = place(bundle, time) - place(bundle, bundle.lastTime());
    if (ahead <= 0
        || !spec.isDuration()
        || ahead / Math.max(spec.slide(), bundle.shortestGap()) > MOST_PANES_AHEAD) {
      return ahead == 0;
    }
    // These two follow a stream record by record, and need its panes in the order of time.
    StreamRules own = rules.of(bundle.series());
    return !own.detects(Alert.Type.SILENT) && !own.detects(Alert.Type.JOINT);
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
        counters.add(CounterName.RECORDS, 1);
        for (Observation one : observations) {
          bundler.add(one, 0, windows.getOrDefault(one.stream(), WindowSpec.AUTO));
        }
        if (bundler.isFull()) {
          bundler.flush();
        }
      }

      @Override
      public void skipped(String field, boolean isTruth) {
        hints.skipped(field, isTruth);
      }

      @Override
      public void deadLetter(DeadLetter letter) {
        counters.count(letter);
        output.collect(new StreamRecord<>(new SourceRecord.Rejected(letter), 0));
      }
    };
  }

  @Override
  public final void endInput() {
    bundler.flush();
    hints
        .take(InputHints.IN_A_FILE)
        .forEach(hint -> output.collect(new StreamRecord<>(new SourceRecord.Notice(hint), 0)));
  }
}
