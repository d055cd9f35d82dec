package io.wasserwatch.job.stream;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.DeviceWindows;
import io.wasserwatch.detect.joint.JointDetector;
import io.wasserwatch.detect.joint.JointState;
import io.wasserwatch.detect.joint.RowWindow;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Baseline;
import io.wasserwatch.job.state.Pretrained;
import io.wasserwatch.job.state.Serializers;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code --learn-from} teaches. It is learned once, where the job is submitted. */
public final class History implements Serializable {
  private static final long serialVersionUID = 1;

  private final Pretrained<Signal> signals = new Pretrained<>(Serializers.SIGNAL);
  private final Pretrained<Baseline> streams = new Pretrained<>(Serializers.BASELINE);
  private final Pretrained<JointState> devices = new Pretrained<>(Serializers.JOINT);
  private final List<String> notes = new ArrayList<>();

  private History() {}

  /** Reads and learns the files, if there are any. */
  public static History read(Settings settings) {
    History history = new History();
    List<Path> paths = settings.all(DriftOptions.LEARN_FROM);
    if (!paths.isEmpty()) {
      try {
        Reading reading = new Reading(new Rules(settings));
        for (InputFile file : InputFile.open(paths, Set.of(), InputOptions.forHistory(settings))) {
          file.read(reading);
        }
        history.learn(reading);
      } catch (IOException unreadable) {
        throw new RunException("cannot read --learn-from: " + unreadable.getMessage(), unreadable);
      }
    }
    return history;
  }

  public Pretrained<Baseline> streams() {
    return streams;
  }

  Pretrained<Signal> signals() {
    return signals;
  }

  /** What a new stream begins with: its history, or nothing. */
  Baseline firstBaseline(Series series, Rules rules) {
    return streams
        .of(series.key(), series.spec())
        .orElseGet(() -> new Baseline(rules.of(series).basis(series)));
  }

  public Pretrained<JointState> devices() {
    return devices;
  }

  /** What was learned and what was not, for the user. */
  public List<String> notes() {
    return notes;
  }

  private void learn(Reading reading) {
    int all = 0;
    int tooShort = 0;
    for (WindowCutter.Cut cut : (Iterable<WindowCutter.Cut>) reading.windows.close()::iterator) {
      List<Window> windows = cut.windows();
      Series series = windows.get(windows.size() - 1).series();
      StreamRules own = reading.rules.of(series);
      Baseline baseline = Baseline.learnedFrom(windows, own.basis(series), own.drift(series));
      if (!own.limits().isEmpty()) {
        windows.forEach(baseline.limits()::learn);
      }
      streams.put(series.key(), series.spec(), baseline);
      cut.signal().restartTime();
      signals.put(series.key(), series.spec(), cut.signal());
      all++;
      tooShort += baseline.isWarmingUp() ? 1 : 0;
    }
    if (all == 0) {
      throw new RunException(
          "--learn-from holds no window; 'wasserwatch inspect' shows what is read");
    }
    for (List<SensorReadings> readings : reading.byDevice.values()) {
      learnDevice(readings, reading.rules);
    }
    notes.add(
        String.format(Locale.ROOT, "Learned the history of %,d stream%s", all, all == 1 ? "" : "s")
            + (tooShort == 0
                ? "."
                : String.format(
                    Locale.ROOT, "; that of %,d is shorter than the warm-up.", tooShort)));
    if (reading.firstUnusable != null) {
      notes.add(
          String.format(
              Locale.ROOT,
              "--learn-from skipped %,d unusable records; the first is at %s: %s",
              reading.unusable,
              reading.firstUnusable.source(),
              reading.firstUnusable.reason()));
    }
  }

  private void learnDevice(List<SensorReadings> readings, Rules rules) {
    DeviceWindows device = DeviceWindows.of(readings);
    StreamRules own = rules.of(device.lead());
    List<RowWindow> windows = new ArrayList<>();
    device.add(readings, 0);
    device.close(Long.MAX_VALUE, new TimeTolerance(0, 0), own.forgetAfter(), windows::add);
    devices.put(
        device.series().stream(),
        device.series().spec(),
        JointDetector.learn(device.series(), windows, own.drift(device.lead()).forDevice()));
  }

  private static final class Reading implements Receiver {
    final Rules rules;
    final WindowCutter windows;
    final Map<String, List<SensorReadings>> byDevice = new HashMap<>();
    long unusable;
    @Nullable DeadLetter firstUnusable;

    Reading(Rules rules) {
      this.rules = rules;
      windows = new WindowCutter(rules, Map.of());
    }

    @Override
    public void record(List<Observation> record) {
      for (Observation one : record) {
        windows.add(one);
        StreamRules own = rules.of(one.stream(), one.group());
        String device =
            own.detects(Alert.Type.JOINT)
                    && !own.isAngle(new Series(one.stream(), one.group(), WindowSpec.AUTO))
                ? own.deviceOf(one.stream())
                : null;
        if (device != null && one.kind() == Observation.Kind.READING && one.numbers().length > 0) {
          Series sensor =
              new Series(one.stream(), one.group(), own.window(one.kind(), WindowSpec.AUTO));
          byDevice
              .computeIfAbsent(device, none -> new ArrayList<>())
              .add(new SensorReadings(device, sensor, new long[] {one.time()}, one.numbers(), 0));
        }
      }
    }

    @Override
    public void deadLetter(DeadLetter letter) {
      firstUnusable = unusable++ == 0 ? letter : firstUnusable;
    }
  }
}
