package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Episodes;

/** What the {@link EpisodeStateMachine} remembers from one window to the next. */
final class EpisodeState {
  Episodes alerts = new Episodes();
  final Recurrence recurrence = new Recurrence();
  final LabelledWindows shown = new LabelledWindows();

  final Relapse relapse = new Relapse();
  Onset onset = Onset.NONE;

  /**
   * The span of the shortest test that began the episode. Longer ones hold the fault for longer.
   */
  int span;

  /** Whether the stream slid into the episode, with no window far from the one before. */
  boolean gradual;

  /** Whether the episode's windows must not become normal by coming again. */
  boolean grave;

  /** The whole windows since the onset. */
  long length;

  /**
   * The step of the window that the open alert fired in. That may have caught only the start of the
   * change.
   */
  long firedAt;

  /** The size of the change then. A barycentre may not have filled by that time. */
  double told;

  /** The distance, and the episode's length, when it last grew by a tenth. */
  double peak;

  long peakAt;

  /** Windows in a row that speak for a change: odd ones while pending, normal ones while firing. */
  int streak;

  /** The largest novelty among the episode's windows, which fades with each. */
  double unrest;

  /** The sum of {@link TestResult#evidence} while pending. */
  double evidence;

  /** Whether the open alert is too young for a window to be judged unlike its episode. */
  boolean mayRelapse(long step) {
    return alerts.open() != null
        && !relapse.hasCome
        && step - firedAt <= EpisodeStateMachine.LASTING;
  }

  void reset() {
    onset = Onset.NONE;
    grave = false;
    relapse.hasCome = false;
    length = 0;
    peak = 0;
    peakAt = 0;
    evidence = 0;
    streak = 0;
    unrest = 0;
  }
}
