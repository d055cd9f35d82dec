package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.SlicedDrift;
import io.wasserwatch.detect.drift.SlicedDrift.SlicedWindow;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/**
 * Judges a device's windows, in order, against the device's own past.
 *
 * <p>Rows are {@linkplain Whitening whitened} and {@linkplain Slicing sliced}, and the drift rule
 * does the rest. A whitening fits its own windows better than any later one, so thresholds start
 * from cross-validation. It is fitted after the warm-up, each time that the history has doubled
 * until it covers a week, after an accepted change, and when sensors come or go.
 */
public record JointDetector(JointState state, DriftRule rule, Consumer<Alert> alerts) {
  private static final int FOLDS = 5;

  /** Cross-validation needs a window to hold out, and others to fit to and to compare with. */
  private static final int FEWEST_WINDOWS = 4;

  private static final double WEEK = (double) Duration.ofDays(7).toMillis();

  /**
   * Learns a device's history, and leaves no alert open. If no change is ever accepted, all of it
   * is the warm-up.
   */
  public static JointState learn(Series device, List<RowWindow> history, DriftRule rule) {
    int whole =
        (int)
            history.stream().filter(window -> window.step() % device.spec().overlap() == 0).count();
    JointDetector detector =
        new JointDetector(
            new JointState(), rule.accepts() ? rule : rule.withWarmUp(whole), unheard -> {});
    history.forEach(window -> detector.observe(device, window));
    detector.state.drift.expire(0, unheard -> {});
    return detector.state;
  }

  /** Takes the next window, and returns whether it was judged. */
  public boolean observe(Series device, RowWindow window) {
    state.firstStart = Math.min(state.firstStart, window.span().start());
    state.lastEnd = window.span().end();
    if (state.slicing.isPresent()
        && (state.fittedAt == 0 || !window.has(state.slicing.get().sensors()))) {
      fit(device, window);
    }
    long onset = drift().onset();
    Slicing slicing = state.slicing.orElse(null);
    SlicedDrift.Standing standing =
        slicing == null
            ? SlicedDrift.Standing.NORMAL
            : drift()
                .observe(
                    slicing.embed(device, window),
                    () -> describe(device, window, slicing.sensors()));
    if (window.step() % device.spec().overlap() == 0) {
      learn(device, window, standing, onset);
    }
    return slicing != null;
  }

  private void learn(Series device, RowWindow window, SlicedDrift.Standing standing, long onset) {
    Slicing slicing = state.slicing.orElse(null);
    state.windows++;
    long keepFrom = window.step() - horizon() * device.spec().overlap();
    if (rule.accepts()
        || !isSettled()
        || slicing == null
        || !slicing.sensors().containsAll(window.columns().keySet())) {
      state.history.add(
          window,
          standing == SlicedDrift.Standing.NORMAL,
          rule.accepts() ? keepFrom : Long.MIN_VALUE);
    }
    if (standing == SlicedDrift.Standing.ACCEPTED) {
      state.history.acceptFrom(Math.min(onset, window.span().start()));
      fit(device, window);
    } else if (standing == SlicedDrift.Standing.NORMAL && isFitDue(window)) {
      fit(device, window);
    }
  }

  private boolean isFitDue(RowWindow window) {
    Slicing slicing = state.slicing.orElse(null);
    if (slicing == null) {
      return state.windows >= Math.max(FEWEST_WINDOWS, rule.warmUpWindows())
          && state.lastEnd - state.firstStart >= rule.warmUpMillis();
    }
    if (!isSettled() && state.windows >= 2 * state.fittedAt) {
      return true;
    }
    return (state.windows - state.fittedAt) % fewestWindows() == 0
        && window.columns().size() > slicing.sensors().size()
        && usable(window).size() > slicing.sensors().size();
  }

  /** Whether the last fit had all the history that it is going to get. */
  private boolean isSettled() {
    return state.fittedAt >= (rule.accepts() ? horizon() : RowHistory.CAPACITY);
  }

  /** The windows of a week, and at least 168. */
  private long horizon() {
    return Math.max(7 * 24, Math.round(WEEK / windowMillis()));
  }

  private double windowMillis() {
    return Math.max(1, (double) (state.lastEnd - state.firstStart) / Math.max(1, state.windows));
  }

  private int fewestWindows() {
    return Math.max(
        FEWEST_WINDOWS, Math.min(RowHistory.CAPACITY / 3, rule.warmUpWindows() * 3 / 4));
  }

  private List<String> usable(RowWindow window) {
    return state.history.usable(window.columns().keySet(), fewestWindows());
  }

  private void fit(Series device, RowWindow latest) {
    List<String> sensors = usable(latest);
    if (sensors.size() < 2) {
      state.slicing = Optional.empty();
      state.end(0, Alert.Status.EXPIRED, "fewer than two of its sensors report", alerts);
      return;
    }
    List<RowWindow> normal = state.history.normal(sensors);
    Slicing slicing = Slicing.fit(sensors, normal);
    drift()
        .retrain(
            slicing.embed(device, normal),
            heldOutScores(device, sensors, normal),
            windowMillis(),
            state.lastEnd - state.firstStart);
    state.slicing = Optional.of(slicing);
    state.fittedAt = state.windows;
  }

  /**
   * Each fold is a run of windows, since neighbours in time are more alike than a new window is to
   * the past.
   */
  private double[] heldOutScores(Series device, List<String> sensors, List<RowWindow> normal) {
    DoubleStream.Builder scores = DoubleStream.builder();
    int folds = Math.min(FOLDS, normal.size());
    for (int fold = 0; fold < folds; fold++) {
      List<RowWindow> rest = new ArrayList<>(normal);
      List<RowWindow> run =
          rest.subList(fold * normal.size() / folds, (fold + 1) * normal.size() / folds);
      List<RowWindow> heldOut = List.copyOf(run);
      run.clear();
      Slicing slicing = Slicing.fit(sensors, rest);
      List<SlicedWindow> reference = slicing.embed(device, rest);
      heldOut.forEach(
          window -> scores.add(drift().score(slicing.embed(device, window), reference)));
    }
    return scores.build().toArray();
  }

  private SlicedDrift.Description describe(Series device, RowWindow window, List<String> sensors) {
    List<RowWindow> normal = state.history.normal(sensors);
    return new Attribution(
            device.stream(), sensors, normal.isEmpty() ? List.of(window) : normal, window)
        .describe();
  }

  private SlicedDrift drift() {
    return new SlicedDrift(state.drift, rule, alerts);
  }
}
