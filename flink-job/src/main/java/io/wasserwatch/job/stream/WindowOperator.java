package io.wasserwatch.job.stream;

import io.wasserwatch.detect.copy.ReplayPast;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.KeyedOperator;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.taskmanager.TaskManagerRuntimeInfo;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** For each stream: loads its state, calls the {@link StreamMonitor}, and stores the state. */
final class WindowOperator extends KeyedOperator<Bundle, Alert> {
  private static final long serialVersionUID = 1;

  /**
   * The records of bounded input that a stream takes at once. A device holds those of all its
   * sensors.
   */
  private static final int AT_ONCE = 256;

  private static final int AT_ONCE_FOR_DEVICES = 32;

  /** Of the heap, for open windows and again for baselines. {@link Room} leaves that much. */
  private static final double CACHE_SHARE = 1.0 / 16;

  private final KnownFaults knownFaults;
  private final TimeTolerance tolerance;
  private final Scoring scoring;
  private final boolean isControlled;
  private final @Nullable Integer maxStreams;
  private final History history;

  private final List<Trial> trials = new ArrayList<>();
  private transient ValueState<ValueWithTimer<WindowState>> states;
  private transient BaselineStore baselines;
  private transient StreamGauges gauges;
  private transient SideOutputs out;
  private transient Room room;
  private transient StreamMonitor monitor;
  private transient BundleMerger merger;

  WindowOperator(Settings settings, boolean bounded, Scoring scoring, History history) {
    super(settings, bounded);
    this.history = history;
    this.scoring = scoring;
    isControlled = settings.get(KafkaOptions.CONTROL);
    maxStreams = settings.find(WindowOptions.MAX_STREAMS).orElse(null);
    tolerance = WindowOptions.tolerance(settings);
    knownFaults = KnownFaults.read(settings);
  }

  void add(Trial trial) {
    trials.add(trial);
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
    states = state(Serializers.WINDOW_STATE, CACHE_SHARE);
    baselines =
        new BaselineStore(
            state(Serializers.BASELINE, CACHE_SHARE), state(Serializers.SAMPLED_PAST));
    ValueState<ReplayPast> oldReplays = state(Serializers.REPLAY_PAST);
    out = new SideOutputs(output, counters, alertsTo(output), new Timing(), scoring, isControlled);
    openTrials();
    monitor = newMonitor();
    merger =
        new BundleMerger(
            rules.any(own -> own.detects(Alert.Type.JOINT)) ? AT_ONCE_FOR_DEVICES : AT_ONCE);
    List<String> restored = keysWith(Serializers.WINDOW_STATE);
    gauges.setStreams(restored.size());
    room = new Room(bounded ? Long.MAX_VALUE : capacity(), out::warn);
    gauges.report(counters);
    if (!bounded) {
      counters.gauge(GaugeName.STREAMS_CAPACITY, room::capacity);
      counters.gauge(
          GaugeName.EVENT_TIME_LAG,
          () -> watermark() == Long.MIN_VALUE ? 0 : System.currentTimeMillis() - watermark());
    }
    for (String key : restored) {
      setCurrentKey(key);
      ReplayPast replays = oldReplays.value();
      if (replays != null) {
        Series series = states.value().value().series();
        out.handOver(replays, series, rules.of(series));
        oldReplays.clear();
      }
      update(monitor::resume);
    }
  }

  /** This subtask's share of the streams that the job is given, or that its process holds. */
  private long capacity() {
    int subtasks = getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
    if (maxStreams != null) {
      return (maxStreams + subtasks - 1L) / subtasks;
    }
    TaskManagerRuntimeInfo process = getContainingTask().getEnvironment().getTaskManagerInfo();
    int sharing = subtasksInProcess();
    long heap = Runtime.getRuntime().maxMemory();
    return isOnHeap()
        ? Room.onHeap(heap) / sharing
        : Math.min(
            Room.onDisk(heap, Long.MAX_VALUE) / sharing,
            gauges.streams()
                + Room.onDisk(heap, process.getTmpWorkingDirectory().getUsableSpace()) / sharing);
  }

  private void openTrials() throws IOException {
    for (int i = 0; i < trials.size(); i++) {
      OutputTag<Alert> side = Trial.alerts(i);
      OperatorMetrics uncounted = new OperatorMetrics(new UnregisteredMetricsGroup());
      Consumer<Alert> alerts = alert -> emit(side, alert, dueAfter(alert.time()));
      trials
          .get(i)
          .open(
              knownFaults.open(),
              new SideOutputs(output, uncounted, alerts, new Timing(), Scoring.OFF, false));
    }
  }

  private StreamMonitor newMonitor() throws IOException {
    KnownFaultIndex faults = knownFaults.open();
    controls.faults().forEach(fault -> faults.add(fault.name(), fault.shown().function()));
    return new StreamMonitor(rules, controls, tolerance, history, faults, trials, out);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    gauges.snapshot();
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    monitor = newMonitor();
    forStreams(
        Serializers.WINDOW_STATE,
        command instanceof Command.Configure ? any -> true : command.streams(),
        () -> update(stream -> monitor.carryOut(stream, command, watermark())));
  }

  @Override
  protected void process(Bundle bundle) throws IOException {
    if (!bounded) {
      takeLive(bundle);
    } else if (bundle.isFileEnd()) {
      out.heartbeat(Heartbeat.ofFileEnd(bundle.series(), bundle.times()[0]));
    } else {
      registerTimer(Long.MAX_VALUE, 0);
      merger.add(bundle);
      merger.release(watermark(), this::takeSorted);
    }
  }

  private void takeSorted(Bundle bundle) {
    try {
      update(
          states.value(),
          bundle.times()[bundle.size() - 1] - 1,
          stream -> monitor.take(stream, bundle, 0, false));
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private void takeLive(Bundle bundle) throws IOException {
    ValueWithTimer<WindowState> stored = states.value();
    boolean isCrowded =
        stored == null && !bundle.isTimeCorrection() && !room.fitsBeside(gauges.streams());
    if (isCrowded && !evictAnother()) {
      for (int i = 0; i < bundle.size(); i++) {
        out.refuse(bundle.refusal(i, WindowState.Admission.NO_ROOM), bundle.times()[i]);
      }
      return;
    }

    update(stored, watermark(), stream -> monitor.take(stream, bundle, wallClock(), isCrowded));
  }

  private boolean evictAnother() throws IOException {
    String key = key();
    Optional<String> other = room.evict();
    if (other.isPresent()) {
      setCurrentKey(other.get());
      update(monitor::forget);
      counters.add(CounterName.STREAMS_EVICTED, 1);
      setCurrentKey(key);
    }
    return other.isPresent();
  }

  @Override
  protected void onTimer(long time, long namespace) throws IOException {
    merger.release(watermark(), this::takeSorted);
    update(new ValueWithTimer<>(states.value().value(), Windower.NEVER), watermark(), stream -> {});
  }

  private void update(Consumer<StreamState> change) throws IOException {
    update(states.value(), watermark(), change);
  }

  /** Changes the current key's stream, does what is due, and stores what is left. */
  private void update(
      @Nullable ValueWithTimer<WindowState> stored, long watermark, Consumer<StreamState> change)
      throws IOException {
    StreamState stream = new StreamState(stored == null ? null : stored.value(), baselines::load);
    change.accept(stream);
    long due = monitor.advance(stream, watermark, wallClock());
    long timer = stored == null ? Windower.NEVER : stored.timer();
    WindowState windows = stream.windows;
    gauges.add(Boolean.compare(windows != null, stored != null), stream.changeInWarmingUp());
    room.note(key(), !bounded && windows != null && !windows.clock().hasReturned());
    if (windows == null) {
      deleteTimer(timer, 0);
      states.clear();
      baselines.clear();
      return;
    }
    // The timer only moves earlier: firing in vain costs less than moving it for each bundle.
    if (!bounded && due < timer) {
      deleteTimer(timer, 0);
      registerTimer(due, 0);
    }
    // A new wrapper for each reading would outlive a young collection, and have to be copied.
    boolean isSame = stored != null && windows.equals(stored.value()) && due >= timer;
    states.update(isSame ? stored : new ValueWithTimer<>(windows, Math.min(due, timer)));
    if (stream.touchedBaseline() != null) {
      baselines.store(stream.touchedBaseline());
    }
  }

  private long wallClock() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private final class Timing implements SideOutputs.Timing {
    @Override
    public long watermark() {
      return WindowOperator.this.watermark();
    }

    @Override
    public long earliestDue() {
      return bounded ? Long.MIN_VALUE : emittedWatermark() + 1;
    }

    @Override
    public long dueAfter(long time) {
      return WindowOperator.this.dueAfter(time);
    }
  }
}
