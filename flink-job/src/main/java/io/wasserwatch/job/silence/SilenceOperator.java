package io.wasserwatch.job.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.SilenceDetector;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.SilenceState;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.detect.silence.Successions;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.KeyedOperator;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.util.OutputTag;

/** For each stream: notices when its records stop, and when they come back. */
final class SilenceOperator extends KeyedOperator<Heartbeat, SilenceReport> {
  static final OutputTag<StreamEnd> STREAM_ENDS =
      new OutputTag<>("endings", Serializers.STREAM_END.info());

  private static final long serialVersionUID = 1;

  private transient ValueState<ValueWithTimer<SilenceState>> states;

  SilenceOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    states = state(Serializers.SILENCE);

    forStreams(Serializers.SILENCE, any -> true, () -> resume(states.value()));
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    forStreams(
        Serializers.SILENCE,
        command instanceof Command.Configure ? any -> true : command.streams(),
        () -> {
          ValueWithTimer<SilenceState> stored = states.value();
          if (command.end(stored.value().episodes(), watermark(), alertsOf(stored.value()))
              && command instanceof Command.Feedback) {
            stored.value().expectNothing();
          }
          resume(stored);
        });
  }

  /** Brings a restored stream under the present options, since it may never send again. */
  private void resume(ValueWithTimer<SilenceState> stored) throws IOException {
    stored.value().restartWait();
    SilenceDetector detector = detectorFor(stored.value());
    StreamRules own = rules.of(detector.state().series());
    if (!own.detects(Alert.Type.SILENT)) {
      forget(detector, stored.timer(), Long.MIN_VALUE, "silence is no longer looked for");
    } else if (!own.leadsTo(key(), detector.state().series().stream())) {
      // Its records have another key now. That is not silence.
      forget(detector, stored.timer(), Long.MIN_VALUE, "the stream's --window has changed");
    } else {
      advance(detector, stored.timer());
    }
  }

  @Override
  protected void process(Heartbeat heartbeat) throws IOException {
    ValueWithTimer<SilenceState> stored = states.value();
    SilenceState state = stored == null ? new SilenceState(heartbeat.series()) : stored.value();
    SilenceDetector detector =
        new SilenceDetector(state, rules.of(heartbeat.series()).silence(), alertsOf(state));
    boolean isNew = state.firstSeen() == Long.MAX_VALUE;
    if (bounded) {
      detector.observeSorted(heartbeat);
    } else {
      detector.observe(heartbeat, watermark());
    }
    if (isNew
        && state.firstSeen() != Long.MAX_VALUE
        && Successions.hasFamily(state.series().stream())) {
      emit(new SilenceReport(state.series(), state.firstSeen(), null), dueAfter(state.firstSeen()));
    }
    advance(detector, stored == null ? SilenceDetector.NEVER : stored.timer());
  }

  @Override
  protected void onTimer(long time, long tag) throws IOException {
    advance(detectorFor(states.value().value()), SilenceDetector.NEVER);
  }

  private SilenceDetector detectorFor(SilenceState state) {
    return new SilenceDetector(state, rules.of(state.series()).silence(), alertsOf(state));
  }

  private Consumer<Alert> alertsOf(SilenceState state) {
    return alert ->
        emit(new SilenceReport(state.series(), state.firstSeen(), alert), dueAfter(alert.time()));
  }

  private void advance(SilenceDetector detector, long timer) throws IOException {
    StreamRules own = rules.of(detector.state().series());

    long wallClock = getProcessingTimeService().getCurrentProcessingTime();
    if (hasInputEnded()) {
      detector.advance(watermark(), wallClock);
      if (bounded && detector.state().firstSeen() != Long.MAX_VALUE) {
        emit(STREAM_ENDS, detector.end(), 0);
      }
    } else if (bounded) {
      store(detector, timer, Long.MAX_VALUE - 1);
    } else {
      long excused =
          Math.min(watermark(), controls.silencedUntil(detector.state().series().stream()));
      if (excused != Long.MIN_VALUE) {
        detector.state().excuseUntil(excused);
      }
      long goneAt = detector.goneAt(own.forgetAfter());

      detector.advance(Math.min(watermark(), goneAt), wallClock);
      if (goneAt <= watermark()) {
        forget(detector, timer, goneAt, "the stream has not come back, and is forgotten");
      } else {
        store(detector, timer, Math.min(goneAt, detector.nextCheck(watermark(), wallClock)));
      }
    }
  }

  /** An open alert expires at the given time, or at its own if that is later. */
  private void forget(SilenceDetector detector, long timer, long time, String why) {
    deleteTimer(timer, 0);
    detector.expire(time, why);
    states.clear();
  }

  /**
   * The timer is only ever moved earlier: firing in vain costs less than moving it for each
   * heartbeat.
   */
  private void store(SilenceDetector detector, long timer, long wanted) throws IOException {
    if (wanted < timer) {
      deleteTimer(timer, 0);
      registerTimer(wanted, 0);
    }
    states.update(new ValueWithTimer<>(detector.state(), Math.min(timer, wanted)));
  }
}
