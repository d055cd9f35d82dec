package io.wasserwatch.detect.limit;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Explanation.Aspect;
import java.util.List;

/** Which way a stream's level is bad to move. */
public enum Direction {
  UP,
  DOWN,
  BOTH;

  /** A drift alert that is harmless becomes {@code info}, and no incident raises it. */
  public Alert rate(Alert alert) {
    if (alert.status() != Alert.Status.FIRING || !isHarmless(alert)) {
      return alert;
    }
    Alert.Rating own = alert.rating();
    return alert.rated(
        new Alert.Rating(Alert.Severity.INFO, own.seenBefore(), own.windowMillis(), true));
  }

  /**
   * Whether the level, or one tail alone, moved the other way, and by more than the spread grew.
   */
  public boolean isHarmless(Alert alert) {
    Explanation change = alert.evidence().explanation();
    if (change == null) {
      return false;
    }
    double rise = change.current().level() - change.baseline().level();
    double widening = change.current().spread() - change.baseline().spread();
    List<Aspect> aspects = change.changed();
    boolean isOfLevel =
        aspects.contains(Aspect.LEVEL)
            ? !aspects.contains(Aspect.SPREAD) || Math.abs(rise) > widening
            : aspects.equals(List.of(Aspect.UPPER_TAIL))
                || aspects.equals(List.of(Aspect.LOWER_TAIL));
    return isOfLevel && !aspects.contains(Aspect.STUCK) && this == (rise > 0 ? DOWN : UP);
  }
}
