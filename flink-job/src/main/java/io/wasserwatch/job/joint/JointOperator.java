package io.wasserwatch.job.joint;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.DeviceWindows;
import io.wasserwatch.detect.joint.JointDetector;
import io.wasserwatch.detect.joint.JointState;
import io.wasserwatch.detect.joint.RowWindow;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.KeyedOperator;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Pretrained;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * For each device: joins its sensors' readings into rows and windows, and has those judged.
 *
 * <p>Readings are only appended to a list as they come. The windows' state is read when a timer
 * takes them in, and what was learned only when a window closes.
 */
public final class JointOperator extends KeyedOperator<SensorReadings, Alert> {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(JointOperator.class);

  /**
   * The namespaces of the timers that take readings in, and of the one that each device always has.
   */
  private static final long TAKE_IN = 0;

  private static final long DEVICE = 1;

  private final TimeTolerance tolerance;
  private final Pretrained<JointState> history;
  private transient ListState<SensorReadings> arrivals;
  private transient ValueState<ValueWithTimer<DeviceWindows>> windows;
  private transient ValueState<JointState> learned;
  private transient Consumer<Alert> alerts;
  private transient boolean hasWarned;

  private JointOperator(Settings settings, boolean bounded, Pretrained<JointState> history) {
    super(settings, bounded);
    this.history = history;
    tolerance = WindowOptions.tolerance(settings);
  }

  /** Adds the step. */
  public static DataStream<Alert> alerts(
      DataStream<SensorReadings> readings, Steps steps, Pretrained<JointState> history) {
    return steps.add(
        readings.keyBy(SensorReadings::device, Types.STRING),
        "devices",
        "devices",
        Serializers.ALERT,
        new JointOperator(steps.settings(), steps.bounded(), history));
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    arrivals =
        getPartitionedState(
            new ListStateDescriptor<>("arrivals", Serializers.SENSOR_READINGS.info()));
    windows = state(Serializers.DEVICE_WINDOWS);
    learned = state(Serializers.JOINT);
    alerts = alertsTo(output);
    counters.declare(
        CounterName.DEVICE_WINDOWS,
        CounterName.DEVICE_WINDOWS_JUDGED,
        CounterName.DEVICE_READINGS_LATE,
        CounterName.DEVICE_READINGS_OVER_LIMIT);
    dropUnwatched();
  }

  /** A command is about a device if it names the device, or the sensor that the device goes by. */
  @Override
  protected void onCommand(Command command) throws Exception {
    Predicate<String> streams = command.streams();
    for (String device : keysWith(Serializers.JOINT)) {
      setCurrentKey(device);
      Series lead = windows.value().value().lead();
      if (streams.test(device)
          || (!(command instanceof Command.Feedback) && streams.test(lead.stream()))) {
        JointState state = learned.value();
        boolean ended = command.end(state.episodes(), watermark(), alerts);
        if (command instanceof Command.Silence) {
          state.suspendRun();
        } else if (ended && command instanceof Command.Feedback) {
          state.acceptRun(rules.of(lead).drift(lead));
        }
        learned.update(command instanceof Command.Relearn ? new JointState() : state);
      }
    }
    dropUnwatched();
  }

  private void dropUnwatched() throws IOException {
    for (String device : keysWith(Serializers.DEVICE_WINDOWS)) {
      setCurrentKey(device);
      Series lead = windows.value().value().lead();
      StreamRules own = rules.of(lead);
      if (!own.detects(Alert.Type.JOINT)
          || !device.equals(own.deviceOf(lead.stream()))
          || !own.window(Observation.Kind.READING, WindowSpec.AUTO).equals(lead.spec())) {
        drop(0, "the device's --detect, --device or --window has changed");
        arrivals.clear();
      }
    }
  }

  @Override
  protected void process(SensorReadings readings) throws Exception {
    arrivals.add(readings);
    registerTimer(DeviceWindows.dueAt(readings, tolerance), TAKE_IN);
  }

  @Override
  protected void onTimer(long time, long namespace) throws Exception {
    List<SensorReadings> arrived = new ArrayList<>();
    requireNonNullElse(arrivals.get(), List.<SensorReadings>of()).forEach(arrived::add);
    if (arrived.isEmpty() && namespace == TAKE_IN) {
      return;
    }
    arrivals.clear();
    ValueWithTimer<DeviceWindows> stored = windows.value();
    if (stored != null && stored.value().isSetBackBy(arrived)) {
      drop(0, "the device's clock was set back, and it is learned again");
      stored = null;
    }
    if (stored != null) {
      deleteTimer(stored.timer(), DEVICE);
    }
    DeviceWindows device = stored == null ? DeviceWindows.of(arrived) : stored.value();
    counters.add(CounterName.DEVICE_READINGS_LATE, device.add(arrived, watermark()));
    advance(device);
  }

  private void advance(DeviceWindows device) throws IOException {
    StreamRules own = rules.of(device.lead());
    List<RowWindow> closed = new ArrayList<>();
    reportLimit(device.close(watermark(), tolerance, own.forgetAfter(), closed::add));
    if (!closed.isEmpty()) {
      judge(device, closed, own);
    }
    long next = device.nextClosing(tolerance);
    long goneAt = bounded ? Long.MAX_VALUE : device.heardAt() + own.forgetAfter();
    if (hasInputEnded()) {
      return;
    }
    if (next == Windower.NEVER && goneAt <= watermark()) {
      drop(own.forgetAfter(), "the device has sent no data for too long, and is forgotten");
    } else {
      next = next == Windower.NEVER ? goneAt : next;
      registerTimer(next, DEVICE);
      windows.update(new ValueWithTimer<>(device, next));
    }
  }

  private void judge(DeviceWindows device, List<RowWindow> closed, StreamRules own)
      throws IOException {
    JointState state = learned.value();
    if (state == null) {
      Optional<JointState> known = history.of(key(), device.series().spec());
      known.ifPresent(earlier -> earlier.resumeAt(closed.get(0).span().start()));
      state = known.orElseGet(JointState::new);
    }
    for (RowWindow window : closed) {
      long start = window.span().start();
      if (start - device.skew()
          < Math.max(
              controls.silencedUntil(key()), controls.silencedUntil(device.lead().stream()))) {
        continue;
      }
      if (own.relearns(key(), start, state.since())
          || own.relearns(device.lead().stream(), start, state.since())) {
        state.end(
            0, Alert.Status.REBASELINED, "a new baseline is learned, as --relearn asks", alerts);
        state = new JointState();
      }
      boolean judged =
          new JointDetector(state, own.drift(device.lead()).forDevice(), alerts)
              .observe(device.series(), window);
      counters.add(CounterName.DEVICE_WINDOWS, 1);
      counters.add(CounterName.DEVICE_WINDOWS_JUDGED, judged ? 1 : 0);
    }
    learned.update(state);
  }

  private void reportLimit(long leftOut) {
    counters.add(CounterName.DEVICE_READINGS_OVER_LIMIT, leftOut);
    if (leftOut > 0 && !hasWarned) {
      hasWarned = true;
      LOG.warn(
          "Joint drift leaves out readings of the device {}. It takes {} sensors to a device; --device can split one.",
          Quote.of(key()),
          DeviceWindows.MOST_SENSORS);
    }
  }

  private void drop(long after, String why) throws IOException {
    JointState state = learned.value();
    if (state != null) {
      state.end(after, Alert.Status.EXPIRED, why, alerts);
    }
    deleteTimer(windows.value().timer(), DEVICE);
    windows.clear();
    learned.clear();
  }
}
