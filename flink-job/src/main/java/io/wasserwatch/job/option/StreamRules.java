package io.wasserwatch.job.option;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.copy.CopyHash;
import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.limit.Limit;
import io.wasserwatch.detect.signal.Declared;
import io.wasserwatch.detect.silence.SilenceRule;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules for the streams that share their settings. */
public final class StreamRules {

  private final @Nullable WindowSpec window;
  private final Set<Alert.Type> detectors;
  private final boolean hasFixedRadius;
  private final long forgetAfter;
  private final DeviceNaming devices;
  private final SilenceRule silence;
  private final List<Limit> limits;

  private final List<Relearning> relearnings;
  private final List<Glob> angles;
  private final List<Glob> onChange;
  private final List<Glob> gauges;
  private final Map<WindowSpec.Unit, ForUnit> byUnit = new EnumMap<>(WindowSpec.Unit.class);

  StreamRules(Settings settings) {
    window = WindowOptions.fixed(settings).orElse(null);
    detectors = EnumSet.copyOf(settings.get(DetectionOptions.DETECT));
    if (settings.get(FleetOptions.REPLAYS)) {
      detectors.add(Alert.Type.REPLAY);
    }
    silence = FleetOptions.silence(settings);
    devices = settings.get(DetectionOptions.DEVICE);
    forgetAfter = settings.get(WindowOptions.FORGET_AFTER);
    limits = LimitOptions.limits(settings);

    relearnings = settings.all(DriftOptions.RELEARN);
    angles = settings.all(InputOptions.ANGLE);
    onChange = settings.all(InputOptions.ON_CHANGE);
    gauges = settings.all(InputOptions.GAUGE);
    hasFixedRadius = settings.get(MatchOptions.RADIUS).isPresent();
    CopyHash hash = null;
    for (WindowSpec.Unit unit : WindowSpec.Unit.values()) {
      boolean curves = unit == WindowSpec.Unit.CURVE;
      Metric metric =
          settings.get(curves ? DetectionOptions.CURVE_METRIC : DetectionOptions.METRIC);
      String domain =
          curves ? settings.text(InputOptions.DOMAIN).map(range -> " on " + range).orElse("") : "";
      MatchRule match = MatchOptions.rule(settings, metric, unit);
      hash = hash == null ? MatchOptions.hash(settings) : hash;
      CopyRule copies = FleetOptions.copies(settings, hash, match, followsCopies());
      String basis = metric + domain + (detects(Alert.Type.DRIFT) ? "" : " without drift");
      byUnit.put(unit, new ForUnit(DriftOptions.rule(settings, metric), match, copies, basis));
    }
  }

  /** Whether the window of readings is chosen from their rate. */
  public boolean hasAutoWindow() {
    return window == null;
  }

  /** How a stream is cut, given the window that its source suggests for readings. */
  public WindowSpec window(Observation.Kind kind, WindowSpec suggested) {
    if (kind == Observation.Kind.CURVE) {
      return WindowSpec.CURVE;
    }
    // A histogram's samples have no order by which a count could cut them.
    boolean histogram = !kind.isSingle() && kind != Observation.Kind.BATCH;
    if (histogram && window != null && window.unit() == WindowSpec.Unit.COUNT) {
      return WindowSpec.RECORD;
    }
    return requireNonNullElse(window, kind.isSingle() ? suggested : WindowSpec.RECORD);
  }

  /** Whether some kind of record still leads to this {@link Series#key()} of a stream. */
  public boolean leadsTo(String key, String stream) {
    return Arrays.stream(Observation.Kind.values())
        .anyMatch(kind -> new Series(stream, "", window(kind, WindowSpec.AUTO)).key().equals(key));
  }

  /** Whether some kind of record may still be cut into the windows of a series. */
  public boolean mayCut(Series series) {
    return window == null
        || series.spec().equals(window)
        || series.spec().equals(WindowSpec.CURVE)
        || (series.spec().equals(WindowSpec.RECORD) && window.unit() == WindowSpec.Unit.COUNT);
  }

  /**
   * Whether {@code --relearn} ends, at a window with this start, a baseline that began at the given
   * time.
   */
  public boolean relearns(String stream, long start, long learningSince) {
    return !relearnings.isEmpty()
        && relearnings.stream().anyMatch(order -> order.isDue(stream, start, learningSince));
  }

  public boolean detects(Alert.Type type) {
    return detectors.contains(type);
  }

  /** The device that a stream belongs to, if any. */
  public @Nullable String deviceOf(String stream) {
    return devices.deviceOf(stream);
  }

  public long forgetAfter() {
    return forgetAfter;
  }

  public DriftRule drift(Series series) {
    return of(series).drift();
  }

  public MatchRule match(Series series) {
    return of(series).match();
  }

  public CopyRule copies(Series series) {
    return of(series).copies();
  }

  /** Whether the hash finds the stream's near-duplicates. */
  public boolean followsCopies() {
    return detects(Alert.Type.NEAR_DUPLICATE) && !hasFixedRadius;
  }

  /** Whether the exact join does. */
  public boolean joins() {
    return detects(Alert.Type.NEAR_DUPLICATE) && hasFixedRadius;
  }

  public List<Limit> limits() {
    return limits;
  }

  public SilenceRule silence() {
    return silence;
  }

  /** The options that give a baseline its meaning, as text. If they change, it is learned again. */
  public String basis(Series series) {
    String basis = of(series).basis();
    basis = fits(angles, series) ? basis + " of angles" : basis;
    return fits(onChange, series) ? basis + " weighted by time" : basis;
  }

  /** Tells a stream's windows what the options say of its signal, and returns them. */
  public WindowState prepare(WindowState state) {
    state.signal().declare(declared(state.series()), state.series().spec().isDuration());
    return state;
  }

  public Declared declared(Series series) {
    return new Declared(
        fits(gauges, series),
        isAngle(series),
        fits(onChange, series),
        !limits.isEmpty(),
        Math.min(forgetAfter, Declared.NOTHING.longestHold()));
  }

  public boolean isAngle(Series series) {
    return fits(angles, series);
  }

  private static boolean fits(List<Glob> patterns, Series series) {
    return !patterns.isEmpty() && patterns.stream().anyMatch(glob -> glob.matches(series.stream()));
  }

  private ForUnit of(Series series) {
    return requireNonNull(byUnit.get(series.spec().unit()));
  }

  private record ForUnit(DriftRule drift, MatchRule match, CopyRule copies, String basis) {}
}
