package io.wasserwatch.job.stream;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Baseline;
import io.wasserwatch.window.Window;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The part of {@link WindowOperator} that passes each closed window to the drift detector. */
final class WindowEvaluator {
  private final KnownFaultIndex knownFaults;

  private final StreamGauges gauges;
  private final OperatorMetrics counters;
  private final Consumer<Alert> alerts;
  private final @Nullable Consumer<Score> scores;

  /** Works out scores only if something takes them. */
  WindowEvaluator(
      KnownFaultIndex knownFaults,
      StreamGauges gauges,
      OperatorMetrics counters,
      Consumer<Alert> alerts,
      @Nullable Consumer<Score> scores) {
    this.knownFaults = knownFaults;

    this.gauges = gauges;
    this.counters = counters;
    this.alerts = alerts;
    this.scores = scores;
    counters.declare(
        CounterName.WINDOWS,
        CounterName.WINDOWS_JUDGED,
        CounterName.WINDOWS_POOLED,
        CounterName.WINDOWS_SKIPPED,
        CounterName.STREAMS_RELEARNED);
  }

  /** Takes the stream's next window, and returns whether its metric can measure it. */
  boolean observe(Window window, Baseline baseline, StreamRules own) {
    counters.add(CounterName.WINDOWS, 1);
    DriftRule rule = own.drift(window.series());
    if (!rule.metric().canMeasure(window.function())) {
      counters.add(CounterName.WINDOWS_SKIPPED, 1);
      return false;
    }
    if (own.relearns(window.stream(), window.span().start(), baseline.since())) {
      relearn(baseline);
    }
    if (own.detects(Alert.Type.DRIFT)) {
      switch (baseline.observe(window, new DriftDetector(rule, knownFaults, alerts, scores))) {
        case TOO_SMALL -> counters.add(CounterName.WINDOWS_POOLED, 1);
        case WARMED_UP -> gauges.addWarmingUp(-1);
        case JUDGED -> counters.add(CounterName.WINDOWS_JUDGED, 1);
        case LEARNED -> {}
      }
    } else if (scores != null) {
      scores.accept(Score.unjudged(window, rule.metric()));
    }

    return true;
  }

  private void relearn(Baseline baseline) {
    counters.add(CounterName.STREAMS_RELEARNED, 1);
    gauges.addWarmingUp(baseline.isWarmingUp() ? 0 : 1);
    baseline.relearn(alerts);
  }
}
