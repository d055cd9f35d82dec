package io.wasserwatch.job.stream;

import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Baseline;
import io.wasserwatch.job.state.Serializers;
import java.io.Serializable;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Judges the windows of a bounded job once more, under other drift options and limits. Such a job
 * takes one stream after another, so only the present stream's baseline is kept.
 */
final class Trial implements Serializable {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private final History history;
  private transient Rules rules;
  private transient WindowEvaluator evaluator;
  private transient @Nullable StreamState stream;

  Trial(Settings settings, History history) {
    this.settings = settings;
    this.history = history;
  }

  /** Where the alerts of the trial with this number go. */
  static OutputTag<Alert> alerts(int number) {
    return new OutputTag<>("trial-" + number, Serializers.ALERT.info());
  }

  @Initializer
  void open(KnownFaultIndex knownFaults, StreamOutput out) {
    rules = new Rules(settings);
    evaluator = new WindowEvaluator(rules, knownFaults, out);
  }

  void observe(WindowState windows, Window window, SignalType signal, boolean startsOver) {
    if (stream == null || !windows.equals(stream.windows)) {
      stream = new StreamState(windows, () -> history.firstBaseline(window.series(), rules));
    }
    if (startsOver) {
      evaluator.startOver(stream, signal);
    }
    Baseline baseline = evaluator.baselineOf(stream);
    evaluator.observe(window, signal, null, baseline.advanceTo(window), baseline, false);
  }
}
