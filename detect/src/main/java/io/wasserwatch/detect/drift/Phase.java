package io.wasserwatch.detect.drift;

/** Where a window stands in an episode, which decides what the {@link ReferenceModel} learns. */
enum Phase {
  /** In no episode. */
  NORMAL,
  /** The first odd window. */
  ONSET,
  /** A later one, after an onset that was new to the last week or to its hour. */
  ODD,
  /**
   * A later one, after an onset that only the pinned test found odd. Its score counts for that
   * test, which so learns how far a stream wanders and what it does much of the time.
   */
  WANDERING,
  /** In a run of at least 24 windows and a day. It is scored, but not added to the references. */
  OVERDUE,
  /** The one with which a change becomes normal. */
  ACCEPTED
}
