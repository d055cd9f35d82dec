package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Episodes;

/** What the {@link EpisodeStateMachine} remembers from one window to the next. */
final class EpisodeState {
  Episodes alerts = new Episodes();
  final Recurrence recurrence = new Recurrence();
  final LabelledWindows shown = new LabelledWindows();
  Onset onset = Onset.NONE;

  /** Whether only the pinned test found the onset odd. */
  boolean wandering;

  /** Whether the onset was also close to the window before it. */
  boolean gradual;

  /** The whole windows since the onset, and the largest distance among them. */
  long length;

  double peak;

  /**
   * Windows in a row that speak for a transition: odd ones while pending, normal ones while firing.
   */
  int streak;

  /** The sum of {@link TestResult#evidence} while pending. */
  double evidence;

  void reset() {
    onset = Onset.NONE;
    length = 0;
    peak = 0;
    evidence = 0;
    streak = 0;
  }
}
