package io.wasserwatch.job.stream;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.job.state.Baseline;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One stream's state while it is worked on. Every bundle touches its open windows, but its baseline
 * is loaded only when one of them closes.
 */
final class StreamState {
  /** Null before the stream's first record, and once it is forgotten. */
  @Nullable WindowState windows;

  private final Supplier<Baseline> stored;
  private @Nullable Baseline baseline;
  private boolean wasWarmingUp;

  StreamState(@Nullable WindowState windows, Supplier<Baseline> stored) {
    this.windows = windows;
    this.stored = stored;
  }

  WindowState windows() {
    return requireNonNull(windows);
  }

  Baseline baseline() {
    if (baseline == null) {
      baseline = stored.get();
      wasWarmingUp = baseline.isWarmingUp();
    }
    return baseline;
  }

  /** Sets a new stream's baseline, or replaces one that has been loaded. */
  void begin(Baseline fresh) {
    baseline = fresh;
  }

  /** The baseline, if it was loaded or replaced, and so must be stored. */
  @Nullable Baseline touchedBaseline() {
    return baseline;
  }

  /** 1 if the stream has begun a warm-up, -1 if one is over, and else 0. */
  int changeInWarmingUp() {
    boolean isWarmingUp = windows != null && baseline != null && baseline.isWarmingUp();
    return Boolean.compare(isWarmingUp, wasWarmingUp);
  }
}
