package io.wasserwatch.detect.drift;

/**
 * Where an episode began. While it lasts, only what came before counts as normal.
 *
 * @param step that of its first window
 * @param time the start of that window
 */
record Onset(long step, long time) {
  /** No episode is under way, so all of the past counts. */
  static final Onset NONE = new Onset(Long.MAX_VALUE, Long.MAX_VALUE);

  boolean isNone() {
    return step == Long.MAX_VALUE;
  }
}
