package io.wasserwatch.job.stream;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.StreamCount;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.KeyedMessage.IncidentInput;
import io.wasserwatch.job.edge.KeyedMessage.StreamReport;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.KeyedOperator;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Baseline;
import io.wasserwatch.job.state.Pretrained;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.util.OutputTag;

/** For each stream: cuts windows, has them judged, and sends them on to be matched. */
final class WindowOperator extends KeyedOperator<Bundle, Alert> {

  static final OutputTag<Series> LENGTHS_KNOWN =
      new OutputTag<>("auto-windows", Serializers.SERIES.info());

  static final OutputTag<IncidentInput> STREAM_REPORTS =
      new OutputTag<>("stream-reports", Serializers.edge(IncidentInput.class).info());

  private static final long serialVersionUID = 1;

  private final KnownFaults knownFaults;
  private final TimeTolerance tolerance;
  private final Scoring scoring;
  private final boolean isControlled;
  private final Pretrained<Baseline> history;
  private transient ValueState<ValueWithTimer<WindowState>> states;
  private transient BaselineStore baselines;
  private transient StreamGauges gauges;
  private transient WindowEvaluator evaluator;
  private transient MatchOutput matching;
  private transient RecordOutput records;

  WindowOperator(Settings settings, boolean bounded, Scoring scoring, History history) {
    super(settings, bounded);
    this.history = history.streams();
    isControlled = settings.get(KafkaOptions.CONTROL);
    this.scoring = scoring;
    tolerance = WindowOptions.tolerance(settings);
    knownFaults = KnownFaults.read(settings);
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    gauges = new StreamGauges(context);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    states = state(Serializers.WINDOW_STATE);
    Consumer<Alert> alerts = alertsTo(output);
    matching = new MatchOutput(output, counters);
    records = new RecordOutput(output, counters, stream -> controls.silencedUntil(stream));
    ValueState<ReplayState> oldReplays = state(Serializers.REPLAYS_OF_VERSION_1);
    baselines = new BaselineStore(state(Serializers.BASELINE), gauges, counters, alerts);
    evaluator = new WindowEvaluator(output, gauges, counters, alerts, scoring, isControlled);
    evaluator.know(knownFaults, controls);
    gauges.report(counters);

    if (!bounded) {
      counters.gauge(
          GaugeName.EVENT_TIME_LAG,
          () -> watermark() == Long.MIN_VALUE ? 0 : System.currentTimeMillis() - watermark());
    }
    // Under another --window a stream's records may have another key, and never come here again.
    for (String key : keysWith(Serializers.WINDOW_STATE)) {
      setCurrentKey(key);
      ValueWithTimer<WindowState> stored = states.value();
      Series series = stored.value().series();
      ReplayState replays = oldReplays.value();
      if (replays != null) {
        matching.handOver(replays, series, rules.of(series), alerts);
        oldReplays.clear();
      }
      if (rules.of(series).leadsTo(key, series.stream())) {
        announce(series);
        // Under a shorter --idle or --forget-after its timer is due sooner.
        advance(stored.value(), stored.timer());
      } else {
        startOver(stored);
      }
    }
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    evaluator.know(knownFaults, controls);
    forStreams(
        Serializers.WINDOW_STATE,
        command instanceof Command.Configure ? any -> true : command.streams(),
        () -> {
          Series series = states.value().value().series();
          Baseline baseline = baselines.loadOrReset(rules.of(series).basis(series));
          evaluator.carryOut(
              command, series, baseline, rules.of(series).drift(series), watermark());
          baselines.store(baseline);
        });
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    gauges.snapshot();
  }

  @Override
  protected void process(Bundle bundle) throws IOException {
    if (bundle.isTimeCorrection()) {
      recomputeSkew(requireNonNull(bundle.provenance()).lastPartitionTime());
      return;
    }
    records.sendHeartbeat(bundle, rules.of(bundle.series()), watermark() + 1);
    ValueWithTimer<WindowState> stored = stateFor(bundle.series());
    WindowState state = stored.value();
    state.joinGroup(bundle.series().group());
    rules.of(state.series()).prepare(state);
    Provenance provenance = bundle.provenance();
    // Only the last two records carry a stamp, which is what the clock needs to confirm a jump.
    for (int i = 0; provenance != null && i < provenance.partitionTimes().length; i++) {
      long time = bundle.times()[bundle.size() - provenance.partitionTimes().length + i];
      state.observe(time, provenance.partitionTimes()[i], tolerance);
    }
    BitSet refused = new BitSet(0);
    for (int i = 0; i < bundle.size(); i++) {
      WindowState.Admission admission = add(bundle, i, state);
      if (admission == WindowState.Admission.LATE && rewindIfClockCorrected(bundle, i, state)) {
        admission = add(bundle, i, state);
      }
      if (admission != WindowState.Admission.TAKEN) {
        records.refuse(bundle, i, admission);
        refused.set(i);
      }
    }
    records.send(bundle, refused, state, rules.of(state.series()));
    advance(state, stored.timer());
  }

  private WindowState.Admission add(Bundle bundle, int record, WindowState state) {
    return state.add(
        bundle.times()[record],
        bundle.layout(),
        bundle.numbers(),
        bundle.start(record),
        bundle.end(record),
        tolerance);
  }

  /**
   * If a late record shows that a fast clock was corrected, closes and judges the open windows, and
   * takes records from the present again. The drift detector rewinds its own state when a window
   * ends before the previous one.
   */
  private boolean rewindIfClockCorrected(Bundle bundle, int record, WindowState state)
      throws IOException {
    long time = bundle.times()[record];
    long partitionTime = requireNonNull(bundle.provenance()).lastPartitionTime();
    if (!state.isClockCorrected(
        time, partitionTime, getProcessingTimeService().getCurrentProcessingTime())) {
      return false;
    }
    closeWindows(state, /* watermark= */ Long.MAX_VALUE, /* matchedFrom= */ Long.MAX_VALUE);
    state.rewind(time, partitionTime, tolerance);
    return true;
  }

  @Override
  protected void onTimer(long time, long tag) throws IOException {
    advance(states.value().value(), Windower.NEVER);
  }

  private void recomputeSkew(long partitionTime) throws IOException {
    ValueWithTimer<WindowState> stored = states.value();
    if (stored != null) {
      stored.value().recomputeSkew(partitionTime, tolerance);
      advance(stored.value(), stored.timer());
    }
  }

  private void startOver(ValueWithTimer<WindowState> stored) throws IOException {
    baselines.reset("its --window or --slide has changed");
    drop(stored.timer());
  }

  private ValueWithTimer<WindowState> stateFor(Series sent) throws IOException {
    ValueWithTimer<WindowState> stored = states.value();
    if (stored != null && stored.value().continuesWith(sent.spec())) {
      return stored;
    }
    if (stored != null) {
      startOver(stored);
    }
    // A stream with a history keeps the window that was chosen there.
    Series series =
        new Series(
            sent.stream(),
            sent.group(),
            history
                .specOf(key())
                .filter(any -> sent.spec().unit() == WindowSpec.Unit.AUTO)
                .orElse(sent.spec()));
    StreamRules own = rules.of(series);
    Baseline baseline = baselines.begin(firstBaseline(series));
    evaluator.publish(
        new StreamStatus(series, 0, baseline.drift().warmUpLeft(own.drift(series)), null, false));
    gauges.addStreams(1);
    announce(series);
    WindowState state = new WindowState(series);
    state.layOutAround(history.levelOf(key()));
    return new ValueWithTimer<>(state, Windower.NEVER);
  }

  private Baseline firstBaseline(Series series) {
    return history
        .of(key(), series.spec())
        .orElseGet(() -> new Baseline(rules.of(series).basis(series)));
  }

  private void advance(WindowState state, long timer) throws IOException {
    StreamRules own = rules.of(state.series());
    own.prepare(state);
    records.sendRates(state, watermark(), tolerance, own, bounded);
    long matchedFrom = chooseWindow(state, own);
    if (state.nextClosing(tolerance) <= watermark()) {
      closeWindows(state, watermark(), matchedFrom);
    }
    long goneAt = state.goneAt(own.forgetAfter(), tolerance);
    if (hasInputEnded()) {
      counters.add(CounterName.SAMPLES_LEFT_OVER, state.unfinishedSamples());
    } else if (goneAt <= watermark()) {
      baselines.forget(own.forgetAfter());
      evaluator.publish(new StreamStatus(state.series(), 0, 0, null, true));
      drop(timer);
    } else {
      // The timer is only ever moved earlier: firing in vain costs less than moving it for each
      // bundle.
      long next = Math.min(timer, Math.min(state.nextClosing(tolerance), goneAt));
      if (next != timer) {
        deleteTimer(timer, 0);
        registerTimer(next, 0);
      }
      states.update(new ValueWithTimer<>(state, next));
    }
  }

  /** Judges the windows that are complete at a watermark, and sends on those from a time on. */
  private void closeWindows(WindowState state, long watermark, long matchedFrom)
      throws IOException {
    StreamRules own = rules.of(state.series());
    Baseline baseline = baselines.loadOrReset(own.basis(state.series()));
    MatchOutput.InTime times =
        bounded
            ? MatchOutput.InTime.ALWAYS
            : MatchOutput.InTime.of(emittedWatermark(), watermark());
    List<Window> closed = new ArrayList<>();
    state.close(watermark, tolerance, closed::add);
    for (Window window : closed) {
      long start = window.span().start();
      // The timer that forgets a stream may lose the race with its next records.
      if (!bounded
          && baseline.lastWindowEnd() != 0
          && start <= watermark()
          && start - baseline.lastWindowEnd() > own.forgetAfter()) {
        baselines.store(baseline);
        baselines.forget(own.forgetAfter());
        baseline = baselines.begin(firstBaseline(window.series()));
      }
      if (StreamCount.isDue(window.stream(), baseline.lastWindowEnd(), window.span().end())) {
        long due = dueAfter(window.span().end());
        emit(STREAM_REPORTS, new StreamReport(due, window.series()), due);
      }
      double windowMillis = baseline.advanceTo(window);
      if (evaluator.observe(
          window,
          windowMillis,
          baseline,
          own,
          start - state.skew() < controls.silencedUntil(window.stream()))) {
        matching.toReplays(window, windowMillis, own, times);
        if (window.closesAt() >= matchedFrom) {
          matching.toMatch(window, own, times);
        }
      }
    }
    baselines.store(baseline);
  }

  /**
   * Chooses the length under {@code --window auto}, and returns the earliest closing time that goes
   * to matching. On a topic, earlier windows may have missed their turn. They are skipped on every
   * input, so that results are reproducible.
   */
  private long chooseWindow(WindowState state, StreamRules own) {
    boolean hasEnded = hasInputEnded() || state.goneAt(own.forgetAfter(), tolerance) <= watermark();
    OptionalLong chosenAt = state.chooseWindow(watermark(), tolerance, hasEnded);
    if (chosenAt.isPresent()) {
      announce(state.series());
    }
    return chosenAt.orElse(Long.MIN_VALUE);
  }

  private void announce(Series series) {
    if (series.spec().unit() != WindowSpec.Unit.AUTO) {
      emit(LENGTHS_KNOWN, series, 0);
    }
  }

  private void drop(long timer) {
    deleteTimer(timer, 0);
    gauges.addStreams(-1);
    states.clear();
  }
}
