package io.wasserwatch.job.stream;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.incident.StreamCount;
import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.UsualRange;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Baseline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;

/**
 * Takes one stream from its records to judged windows: begins it, cuts its windows, sends them and
 * its records on, and forgets it. It knows nothing of Flink, and is handed the time.
 */
final class StreamMonitor {
  private final Rules rules;
  private final Controls controls;
  private final TimeTolerance tolerance;
  private final History history;
  private final RecordForwarder forwarder;
  private final WindowEvaluator evaluator;
  private final List<Trial> trials;
  private final StreamOutput out;

  StreamMonitor(
      Rules rules,
      Controls controls,
      TimeTolerance tolerance,
      History history,
      KnownFaultIndex knownFaults,
      List<Trial> trials,
      StreamOutput out) {
    this.trials = trials;
    this.rules = rules;
    this.controls = controls;
    this.tolerance = tolerance;
    this.history = history;
    this.out = out;
    forwarder = new RecordForwarder(rules, controls, tolerance, out);
    evaluator = new WindowEvaluator(rules, knownFaults, out);
  }

  /**
   * Takes a stream's records.
   *
   * @param isCrowded whether the job is full, so that a name leaves no trace in other steps until
   *     it has come twice
   */
  void take(StreamState stream, Bundle bundle, long wallClock, boolean isCrowded) {
    Provenance from = bundle.provenance();
    if (bundle.isTimeCorrection()) {
      if (stream.windows != null) {
        stream.windows.clock().correctFleetTime(requireNonNull(from).fleetTimes()[0], tolerance);
      }
      return;
    }
    WindowState windows = windowsFor(stream, bundle.series());
    SignalType before = windows.signal().type();
    BitSet failed = new BitSet(0);
    BitSet untaken = new BitSet(0);
    for (int i = 0; i < bundle.size(); i++) {
      WindowState.Admission admission =
          from == null ? WindowState.Admission.TAKEN : admit(stream, bundle, i, from, wallClock);
      if (admission != WindowState.Admission.TAKEN) {
        out.refuse(bundle.refusal(i, admission), bundle.times()[i]);
        untaken.set(i);
      } else if (!windows.add(
          bundle.times()[i], bundle.layout(), bundle.numbers(), bundle.start(i), bundle.end(i))) {
        out.count(CounterName.MISSING_VALUES, 1);
        failed.set(i);
        untaken.set(i);
      }
    }
    if (!windows.signal().type().equals(before)) {
      out.decided(new Decision(windows.series(), windows.signal().type()));
    }
    if (!isCrowded || windows.clock().hasReturned()) {
      forwarder.send(bundle, failed, untaken, windows);
    }
  }

  /** A record that shows that a fast clock was set right first closes the windows of that clock. */
  private WindowState.Admission admit(
      StreamState stream, Bundle bundle, int record, Provenance from, long wallClock) {
    WindowState windows = stream.windows();
    long time = bundle.times()[record];
    long fleetTime = from.fleetTimes()[record];
    boolean isInOrder =
        windows.clock().observe(from.partitionKey(), time, fleetTime, wallClock, tolerance);
    if (!isInOrder
        && windows.isClosed(time, bundle.layout())
        && windows.clock().isSetBackBy(time, wallClock, tolerance)) {
      closeAll(stream);
      windows.setBack(time, fleetTime, tolerance);
    }
    return windows.admit(time, bundle.layout(), isInOrder, tolerance);
  }

  private WindowState windowsFor(StreamState stream, Series sent) {
    if (stream.windows != null && !stream.windows.continuesWith(sent.spec())) {
      startOver(stream);
    }
    if (stream.windows == null) {
      begin(stream, sent);
    }
    stream.windows().follow(sent);
    return rules.of(sent).prepare(stream.windows());
  }

  private void begin(StreamState stream, Series sent) {
    // A stream with a history keeps the window that was chosen there.
    WindowSpec spec =
        history
            .streams()
            .specOf(sent.key())
            .filter(any -> sent.spec().unit() == WindowSpec.Unit.AUTO)
            .orElse(sent.spec());
    Series series = new Series(sent.stream(), sent.group(), spec);
    stream.begin(history.firstBaseline(series, rules));
    stream.windows =
        new WindowState(series, history.signals().of(series.key(), spec).orElseGet(Signal::new));
    out.status(
        new StreamStatus(
            series,
            0,
            stream.baseline().drift().warmUpLeft(rules.of(series).drift(series)),
            null,
            false));
    announce(stream.windows());
  }

  /** Brings a restored stream under the present options, since it may never send again. */
  void resume(StreamState stream) {
    Series series = stream.windows().series();
    if (rules.of(series).leadsTo(series.key(), series.stream())) {
      announce(stream.windows());
    } else {
      startOver(stream);
    }
  }

  void carryOut(StreamState stream, Command command, long watermark) {
    evaluator.carryOut(command, stream, watermark);
  }

  /**
   * Does what is due at a watermark, and returns the next watermark at which something is.
   *
   * @param watermark the largest of all once the input has ended
   */
  long advance(StreamState stream, long watermark, long wallClock) {
    WindowState windows = stream.windows;
    if (windows == null) {
      return Windower.NEVER;
    }
    StreamRules own = rules.of(windows.series());
    own.prepare(windows);
    windows.clock().advanceTo(watermark, wallClock, tolerance);
    long goneAt = windows.goneAt(own.forgetAfter(), tolerance);
    long heartbeatAt = forwarder.advance(windows, watermark);
    WindowSpec before = windows.series().spec();
    // On a topic, windows that ended before the length was chosen may have missed their turn to be
    // matched. They are skipped on every input, so that results are reproducible.
    OptionalLong chosenAt = windows.chooseWindow(watermark, tolerance, goneAt <= watermark);

    if (windows.nextClosing(tolerance) <= watermark) {
      close(stream, watermark, chosenAt.orElse(Long.MIN_VALUE));
    }
    if (!windows.series().spec().equals(before)) {
      out.decided(new Decision(windows.series(), null));
    }
    if (watermark == Long.MAX_VALUE) {
      out.count(CounterName.SAMPLES_LEFT_OVER, windows.unfinishedSamples());
      return Windower.NEVER;
    } else if (goneAt <= watermark) {
      closeAll(stream);
      out.count(CounterName.STREAMS_FORGOTTEN, 1);
      forget(stream);
      return Windower.NEVER;
    }
    long lookAt =
        windows.lookEarly(
            watermark,
            tolerance,
            (open, now) -> {
              if (!isSilenced(open, windows)) {
                evaluator.lookEarly(open, now, evaluator.baselineOf(stream));
              }
            });
    return Math.min(
        Math.min(windows.nextClosing(tolerance), lookAt), Math.min(heartbeatAt, goneAt));
  }

  private boolean isSilenced(Window window, WindowState windows) {
    return window.span().start() - windows.clock().skew() < controls.silencedUntil(window.stream());
  }

  private void closeAll(StreamState stream) {
    close(stream, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  /** Judges the windows that are complete at a watermark, and matches those from a time on. */
  private void close(StreamState stream, long watermark, long matchedFrom) {
    WindowState windows = stream.windows();
    StreamRules own = rules.of(windows.series());
    List<Closed> closed = new ArrayList<>();
    Signal signal = windows.signal();
    windows.close(
        watermark,
        tolerance,
        window -> closed.add(new Closed(window, signal.typeOfWindow(), signal.takeStartOver())));
    for (Closed next : closed) {
      Window window = next.window();
      trials.forEach(trial -> trial.observe(windows, window, next.signal(), next.startsOver()));
      if (next.startsOver()) {
        evaluator.startOver(stream, next.signal());
      }
      Baseline baseline = evaluator.baselineOf(stream);
      long start = window.span().start();
      // The timer that forgets a stream may lose the race with its next records.
      if (windows.clock().isLive()
          && watermark != Long.MAX_VALUE
          && baseline.lastWindowEnd() != 0
          && start <= watermark
          && start - baseline.lastWindowEnd() > own.forgetAfter()) {
        out.count(CounterName.STREAMS_FORGOTTEN, 1);
        baseline.expire(own.forgetAfter(), out::alert);
        baseline = history.firstBaseline(window.series(), rules);
        stream.begin(baseline);
      }
      if (StreamCount.isDue(window.stream(), baseline.lastWindowEnd(), window.span().end())) {
        out.report(window.series(), window.span().end());
      }
      double windowMillis = baseline.advanceTo(window);
      boolean isSilenced = isSilenced(window, windows);
      CopyRule copies = own.copies(window.series());
      boolean isHashed = copies.findsNearDuplicates() || copies.findsReplays();
      Shingle shingle = isHashed || out.wantsScores() ? baseline.recent().next(window) : null;
      if (evaluator.observe(window, next.signal(), shingle, windowMillis, baseline, isSilenced)
          && window.closesAt() >= matchedFrom) {
        out.toMatch(window, own);
        if (isHashed) {
          out.toCopies(window, requireNonNull(shingle), windowMillis, copies);
        }
      }
      windows.expect(
          next.signal().equals(SignalType.GAUGE) ? baseline.drift().usual() : UsualRange.ANY);
    }
  }

  private record Closed(Window window, SignalType signal, boolean startsOver) {}

  /** Drops a stream. Its open alert expires. */
  void forget(StreamState stream) {
    Series series = stream.windows().series();
    stream.baseline().expire(rules.of(series).forgetAfter(), out::alert);
    out.status(new StreamStatus(series, 0, 0, null, true));
    stream.windows = null;
  }

  private void startOver(StreamState stream) {
    evaluator.reset(stream.baseline(), "its --window or --slide has changed");
    stream.windows = null;
  }

  /** Tells of what a stream brings from its history or from restored state. */
  private void announce(WindowState windows) {
    if (windows.series().spec().unit() != WindowSpec.Unit.AUTO) {
      out.decided(new Decision(windows.series(), null));
    }
    if (!windows.signal().type().equals(SignalType.GAUGE)) {
      out.decided(new Decision(windows.series(), windows.signal().type()));
    }
  }
}
