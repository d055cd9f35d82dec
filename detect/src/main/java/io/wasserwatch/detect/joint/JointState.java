package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.bytes.Layout.By;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.DriftSerializer;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.drift.SlicedDrift;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import java.util.Optional;
import java.util.function.Consumer;

/** All that the {@link JointDetector} knows of one device. */
public final class JointState {
  final RowHistory history = new RowHistory();

  @By(DriftSerializer.class)
  DriftState drift = new DriftState();

  /** Empty during the warm-up, and while fewer than two sensors are usable. */
  Optional<Slicing> slicing = Optional.empty();

  /** The whole windows so far, and their number at the last fit; 0 if a fit is due. */
  long windows;

  long fittedAt;

  long firstStart = Long.MAX_VALUE;
  long lastEnd;

  /** The start of the first window. */
  public long since() {
    return firstStart;
  }

  /** Ends an open episode this long after the last window, for the given reason. */
  public void end(long after, Alert.Status status, String why, Consumer<Alert> alerts) {
    drift.expire(
        lastEnd + after,
        last -> alerts.accept(last.resolved(status, last.time(), last.evidence(), why)));
  }

  public Episodes episodes() {
    return drift.episodes();
  }

  /**
   * Takes the present run of odd windows as normal. The next window refits the whitening with them.
   */
  public void acceptRun(DriftRule rule) {
    history.acceptFrom(new SlicedDrift(drift, rule, none -> {}).onset());
    fittedAt = 0;
    drift.dropRun();
  }

  /** See {@link DriftState#suspendRun}. */
  public void suspendRun() {
    drift.suspendRun();
  }

  /** Goes on from a history at a window that starts at this time, as if there had been no break. */
  public void resumeAt(long start) {
    firstStart += start - lastEnd;
    lastEnd = start;
  }
}
