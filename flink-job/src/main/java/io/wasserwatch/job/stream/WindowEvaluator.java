package io.wasserwatch.job.stream;

import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Baseline;
import io.wasserwatch.job.state.Serializers;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * The part of {@link WindowOperator} that judges closed windows for drift, and emits their scores
 * and statuses.
 */
final class WindowEvaluator {
  static final OutputTag<Score> SCORES = new OutputTag<>("scores", Serializers.SCORE.info());
  static final OutputTag<StreamStatus> STATUSES =
      new OutputTag<>("statuses", Serializers.STREAM_STATUS.info());

  private final Output<?> output;
  private final StreamGauges gauges;
  private final OperatorMetrics counters;
  private final Consumer<Alert> alerts;
  private final boolean sendsScores;
  private final boolean sendsStatuses;
  private KnownFaultIndex knownFaults = new KnownFaultIndex();

  WindowEvaluator(
      Output<?> output,
      StreamGauges gauges,
      OperatorMetrics counters,
      Consumer<Alert> alerts,
      Scoring scoring,
      boolean sendsStatuses) {
    this.output = output;
    this.gauges = gauges;
    this.counters = counters;
    this.alerts = alerts;
    this.sendsScores = scoring == Scoring.ON;
    this.sendsStatuses = sendsStatuses;
    counters.declare(
        CounterName.WINDOWS,
        CounterName.WINDOWS_JUDGED,
        CounterName.WINDOWS_POOLED,
        CounterName.WINDOWS_SKIPPED,
        CounterName.WINDOWS_SILENCED,
        CounterName.STREAMS_FORGOTTEN,
        CounterName.STREAMS_RELEARNED);
  }

  /** Takes the examples of {@code --references}, and those that people have named. */
  void know(KnownFaults references, Controls controls) throws IOException {
    knownFaults = references.open();
    controls.faults().forEach(fault -> knownFaults.add(fault.name(), fault.shown().function()));
  }

  /** Takes the stream's next window, and returns whether it goes on to be matched. */
  boolean observe(
      Window window, double windowMillis, Baseline baseline, StreamRules own, boolean isSilenced) {
    counters.add(CounterName.WINDOWS, 1);
    DriftRule rule = own.drift(window.series());
    if (!rule.metric().canMeasure(window.function())) {
      counters.add(CounterName.WINDOWS_SKIPPED, 1);
      return false;
    }
    if (own.relearns(window.stream(), window.span().start(), baseline.since())) {
      relearn(baseline, false);
    }
    Consumer<Score> scores =
        sendsScores || sendsStatuses
            ? score -> {
              if (sendsScores) {
                output.collect(SCORES, new StreamRecord<>(score, score.window().end()));
              }
              publish(
                  new StreamStatus(
                      window.series(),
                      Math.round(windowMillis),
                      baseline.drift().warmUpLeft(rule),
                      score,
                      false));
            }
            : null;
    counters.add(CounterName.WINDOWS_SILENCED, isSilenced ? 1 : 0);
    if (own.detects(Alert.Type.DRIFT) && !isSilenced) {
      switch (baseline.observe(window, new DriftDetector(rule, knownFaults, alerts, scores))) {
        case TOO_SMALL -> counters.add(CounterName.WINDOWS_POOLED, 1);
        case WARMED_UP -> gauges.addWarmingUp(-1);
        case JUDGED -> counters.add(CounterName.WINDOWS_JUDGED, 1);
        case LEARNED -> {}
      }
    } else if (scores != null) {
      scores.accept(Score.unjudged(window, rule.metric()));
    }
    return !isSilenced;
  }

  /** Carries out a command that is about a stream. */
  void carryOut(Command command, Series series, Baseline baseline, DriftRule rule, long watermark) {
    if (command instanceof Command.Feedback feedback) {
      feedback
          .alerts()
          .forEach(
              (id, shown) -> {
                if (shown.stream().equals(series.stream())
                    && !shown.values().isEmpty()
                    && shown.curve() != rule.metric().isWasserstein()) {
                  baseline.drift().label(id, shown.function(), feedback.fault(), rule);
                }
              });
    }
    boolean ended = command.end(baseline.drift().episodes(), watermark, alerts);
    if (command instanceof Command.Silence) {
      baseline.drift().suspendRun();
    } else if (ended) {
      baseline.drift().dropRun();
    }
    if (command instanceof Command.Relearn) {
      relearn(
          baseline,
          series.spec().unit() != WindowSpec.Unit.RECORD
              && series.spec().unit() != WindowSpec.Unit.CURVE);
      publish(new StreamStatus(series, 0, rule.warmUpWindows(), null, false));
    }
  }

  void publish(StreamStatus status) {
    if (sendsStatuses) {
      output.collect(STATUSES, new StreamRecord<>(status, 0));
    }
  }

  private void relearn(Baseline baseline, boolean isMidWindow) {
    counters.add(CounterName.STREAMS_RELEARNED, 1);
    gauges.addWarmingUp(baseline.isWarmingUp() ? 0 : 1);
    baseline.relearn(isMidWindow, alerts);
  }
}
