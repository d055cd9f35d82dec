package io.wasserwatch.job.state;

import io.wasserwatch.detect.copy.RecentWindows;
import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.limit.LimitState;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.option.StreamRules;
import java.util.List;
import java.util.function.Consumer;

/**
 * A stream's drift state, and the options that it was learned under. It is read once a window, and
 * so stored apart from the open windows, which every bundle touches.
 */
public final class Baseline {
  private final String basis;
  DriftState drift = new DriftState();
  RecentWindows recent = new RecentWindows();
  LimitState limits = new LimitState();
  long since = Long.MAX_VALUE;
  boolean warmingUp = true;

  /** Whether the next window is left out, because it began before a repair. */
  boolean skipsNext;

  long lastWindowEnd;

  /** A moving average of the time from one window to the next; 0 until there have been two. */
  double slideMillis;

  /** Starts with nothing, under the given {@link StreamRules#basis}. */
  public Baseline(String basis) {
    this.basis = basis;
  }

  /** Starts from a stream's history. */
  public static Baseline learnedFrom(List<Window> history, String basis, DriftRule rule) {
    Baseline baseline = new Baseline(basis);
    history.forEach(baseline::advanceTo);
    baseline.warmingUp =
        !DriftDetector.learn(
            baseline.drift,
            history.stream().filter(window -> rule.metric().canMeasure(window.function())).toList(),
            rule);
    baseline.lastWindowEnd = 0; // The break after the history is no gap between windows.
    return baseline;
  }

  public DriftState drift() {
    return drift;
  }

  public RecentWindows recent() {
    return recent;
  }

  public LimitState limits() {
    return limits;
  }

  public String basis() {
    return basis;
  }

  /** The start of the baseline's first window. */
  public long since() {
    return since;
  }

  /** 0 before the first window. */
  public long lastWindowEnd() {
    return lastWindowEnd;
  }

  public boolean isWarmingUp() {
    return warmingUp;
  }

  /**
   * Notes the stream's next window, and returns the usual time between whole ones, or 0 if that is
   * not known.
   */
  public double advanceTo(Window window) {
    WindowSpec spec = window.series().spec();
    if (lastWindowEnd != 0) {
      double gap = Math.max(1, window.span().end() - lastWindowEnd);
      slideMillis += (gap - slideMillis) / (slideMillis == 0 ? 1 : 16);
    }
    lastWindowEnd = window.span().end();
    return spec.isDuration() ? spec.length() : slideMillis * spec.overlap();
  }

  /** Judges the stream's next window for drift. */
  public DriftDetector.Outcome observe(Window window, DriftDetector detector) {
    if (skipsNext) {
      skipsNext = false;
      return DriftDetector.Outcome.LEARNED;
    }
    since = Math.min(since, window.span().start());

    DriftDetector.Outcome outcome = detector.observe(drift, window);
    warmingUp &= outcome != DriftDetector.Outcome.WARMED_UP;
    return outcome;
  }

  /** Ends the open episodes, this long after the last window. */
  public void expire(long after, Consumer<Alert> alerts) {
    drift.expire(lastWindowEnd + after, alerts);
    limits.episodes().forget(lastWindowEnd + after, alerts);
  }

  /** Drops the baseline, and ends an open drift episode. A window that is under way is left out. */
  public void relearn(boolean isMidWindow, Consumer<Alert> alerts) {
    skipsNext = isMidWindow;
    String why = "a new baseline is learned, as --relearn asks";
    drift.expire(
        lastWindowEnd,
        end ->
            alerts.accept(end.resolved(Alert.Status.REBASELINED, end.time(), end.evidence(), why)));
    drift = new DriftState();
    since = Long.MAX_VALUE;
    warmingUp = true;
  }
}
