package io.wasserwatch.job.stream;

import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.limit.LimitDetector;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Baseline;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a stream's {@link Baseline}, and judges its closed windows against it. */
final class WindowEvaluator {
  private final Rules rules;
  private final KnownFaultIndex knownFaults;
  private final StreamOutput out;

  WindowEvaluator(Rules rules, KnownFaultIndex knownFaults, StreamOutput out) {
    this.rules = rules;
    this.knownFaults = knownFaults;
    this.out = out;
  }

  /** The stream's baseline; a new one if the options that it was learned under have changed. */
  Baseline baselineOf(StreamState stream) {
    Series series = stream.windows().series();
    String basis = rules.of(series).basis(series);
    if (!stream.baseline().basis().equals(basis)) {
      reset(
          stream.baseline(),
          "its options have changed from " + stream.baseline().basis() + " to " + basis);
      stream.begin(new Baseline(basis));
    }
    return stream.baseline();
  }

  /** Ends the alerts of a baseline that a change of options has made void, and names the cause. */
  void reset(Baseline baseline, String cause) {
    out.count(CounterName.STREAMS_RESET, 1);
    String why = "the stream starts over, because " + cause;
    baseline.expire(
        0, last -> out.alert(last.resolved(last.status(), last.time(), last.evidence(), why)));
  }

  /** Drops a baseline that was learned while the stream was taken for another type of signal. */
  void startOver(StreamState stream, SignalType signal) {
    String why =
        "the stream starts over, because it turns out to be of this kind: " + signal.label();
    stream
        .baseline()
        .expire(
            0, last -> out.alert(last.resolved(last.status(), last.time(), last.evidence(), why)));
    stream.begin(new Baseline(stream.baseline().basis()));
  }

  /** Where a window's alerts go. A stream that may yet turn out to be no total raises none. */
  private Consumer<Alert> alertsOf(SignalType signal) {
    return switch (signal.kind()) {
      case RISING -> unheard -> {};
      case TOTAL ->
          alert ->
              out.alert(
                  alert.resolved(
                      alert.status(),
                      alert.time(),
                      alert.evidence(),
                      "as a rate per second, " + alert.summary()));
      default -> out::alert;
    };
  }

  /** Takes the stream's next window, and returns whether it goes on to be matched. */
  boolean observe(
      Window window,
      SignalType signal,
      @Nullable Shingle shingle,
      double windowMillis,
      Baseline baseline,
      boolean isSilenced) {
    out.count(CounterName.WINDOWS, 1);
    StreamRules own = rules.of(window.series());
    DriftRule rule = own.drift(window.series());
    // A stream that was taken for a total before it got a limit has some windows of rates left.
    if (!isSilenced && !signal.kind().isWatchedAsRate()) {
      new LimitDetector(own.limits(), out::alert)
          .observe(baseline.limits(), window, Math.round(windowMillis));
    }
    if (!rule.metric().canMeasure(window.function())) {
      out.count(CounterName.WINDOWS_SKIPPED, 1);
      return false;
    }
    if (own.relearns(window.stream(), window.span().start(), baseline.since())) {
      relearn(baseline, false);
    }
    Consumer<Score> scores =
        out.wantsScores()
            ? score -> {
              out.score(
                  shingle == null
                      ? score
                      : score.inBuckets(own.copies(window.series()).hash().keys(shingle)));
              out.status(
                  new StreamStatus(
                      window.series(),
                      Math.round(windowMillis),
                      baseline.drift().warmUpLeft(rule),
                      score,
                      false,
                      signal));
            }
            : null;
    out.count(CounterName.WINDOWS_SILENCED, isSilenced ? 1 : 0);
    if (own.detects(Alert.Type.DRIFT) && !isSilenced) {
      switch (baseline.observe(
          window, new DriftDetector(rule, knownFaults, alertsOf(signal), scores))) {
        case TOO_SMALL -> out.count(CounterName.WINDOWS_POOLED, 1);
        case JUDGED -> out.count(CounterName.WINDOWS_JUDGED, 1);
        case LEARNED, WARMED_UP -> {}
      }
    } else if (scores != null) {
      scores.accept(Score.unjudged(window, rule.metric()));
    }
    if (signal.kind() == SignalType.Kind.RISING) {
      baseline.expire(0, unheard -> {});
    }
    return !isSilenced;
  }

  /** Judges the parts of a gauge's open window that have passed. */
  void lookEarly(Window open, long now, Baseline baseline) {
    StreamRules own = rules.of(open.series());
    if (own.detects(Alert.Type.DRIFT)
        && !own.relearns(open.stream(), open.span().start(), baseline.since())) {
      new DriftDetector(own.drift(open.series()), knownFaults, out::alert, null)
          .lookEarly(baseline.drift(), open, now);
    }
  }

  /** Carries out a command that is about a stream. */
  void carryOut(Command command, StreamState stream, long watermark) {
    Series series = stream.windows().series();
    Baseline baseline = baselineOf(stream);
    DriftRule rule = rules.of(series).drift(series);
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
    boolean ended = command.end(baseline.drift().episodes(), watermark, out::alert);
    new LimitDetector(rules.of(series).limits(), out::alert)
        .dropStale(baseline.limits(), watermark);
    if (command instanceof Command.Silence) {
      command.end(baseline.limits().episodes(), watermark, out::alert);
      baseline.drift().suspendRun();
    } else if (ended) {
      baseline.drift().dropRun();
    }
    if (command instanceof Command.Relearn) {
      relearn(
          baseline,
          series.spec().unit() != WindowSpec.Unit.RECORD
              && series.spec().unit() != WindowSpec.Unit.CURVE);
      out.status(new StreamStatus(series, 0, rule.warmUpWindows(), null, false));
    }
  }

  private void relearn(Baseline baseline, boolean isMidWindow) {
    out.count(CounterName.STREAMS_RELEARNED, 1);
    baseline.relearn(isMidWindow, out::alert);
  }
}
