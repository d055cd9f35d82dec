package io.wasserwatch.detect.drift;

import org.jspecify.annotations.Nullable;

/**
 * A window measured against each reference: the first stage of the rule. Where a run of odd windows
 * is under way, the references are those from before it.
 *
 * @param latest the neighbours in the rolling reference, those of the run included
 * @param days the nearest likeness on each earlier day, at this hour
 * @param repeats see {@link FlatRun#repeats}
 * @param fromPrevious the trimmed distance from the window before
 */
record Scores(
    ObservedWindow observed,
    Neighbours rolling,
    Neighbours latest,
    Neighbours days,
    HourlyReference.@Nullable Gap hourly,
    Neighbours pinned,
    long repeats,
    double fromPrevious) {

  /** The second nearest day counts, so that one bad day excuses nothing. */
  boolean hasDays() {
    return Double.isFinite(days.toSecond());
  }

  double seasonal() {
    return observed.grid().trimmedDistance(observed.vector(), days.second());
  }
}
