package io.wasserwatch.job.source;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads bounded input into bundles, which Flink sorts by stream and timestamp.
 *
 * <p>A bundle's timestamp is its earliest time, so no window closes before all of its records have
 * come. A bundle goes on for as long as its stream's records are in order. For ordered input Flink
 * thus sorts one element for thousands of readings, and for shuffled input one for each.
 */
abstract class BoundedReader<I> extends AbstractStreamOperator<SourceRecord>
    implements OneInputStreamOperator<I, SourceRecord>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  final Settings settings;
  private transient Rules rules;
  private transient OperatorMetrics counters;
  private transient Bundler bundler;
  private transient InputHints hints;
  private transient @Nullable FileEnds fileEnds;

  BoundedReader(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open() throws Exception {
    counters = new OperatorMetrics(getMetricGroup());
    hints = new InputHints();
    rules = new Rules(settings);
    bundler =
        new Bundler(
            bundle -> {
              if (bundle.holdsReadings()) {
                hints.add(bundle.series().stream(), bundle.times());
              }
              if (fileEnds != null) {
                fileEnds.add(bundle.series(), bundle.times());
              }
              output.collect(
                  new StreamRecord<>(bundle, Arrays.stream(bundle.times()).min().orElseThrow()));
            });
  }

  /** Begins one of several files. A stream that ends with its file is not silent. */
  final void beginFile() {
    fileEnds = rules.any(own -> own.detects(Alert.Type.SILENT)) ? new FileEnds() : null;
  }

  final void endFile() {
    if (fileEnds != null) {
      bundler.flush();
      fileEnds.bundles().forEach(end -> output.collect(new StreamRecord<>(end, end.times()[0])));
    }
  }

  /** Takes records. Unless an option sets one, readings get their stream's window here, or auto. */
  final Receiver receiver(Map<String, WindowSpec> windows) {
    Function<Observation, Series> seriesOf =
        one -> {
          WindowSpec suggested = windows.getOrDefault(one.stream(), WindowSpec.AUTO);
          WindowSpec spec = rules.of(one.stream(), one.group()).window(one.kind(), suggested);
          return new Series(one.stream(), one.group(), spec);
        };
    return new Receiver() {
      @Override
      public void record(List<Observation> observations) {
        counters.add(CounterName.RECORDS, 1);
        for (Observation one : observations) {
          if (one.missing() > 0) {
            counters.add(CounterName.MISSING_VALUES, one.missing());
          }
          if (one.numbers().length > 0) {
            bundler.add(one, seriesOf);
          } else if (fileEnds != null) {
            fileEnds.add(seriesOf.apply(one), one.time());
          }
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
        .take()
        .forEach(hint -> output.collect(new StreamRecord<>(new SourceRecord.Notice(hint), 0)));
  }
}
