package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import java.util.Arrays;

/** All that is known of one stream. Its values are its kind's times the gain, plus the offset. */
public final class PeerMember {
  static final long NO_KIND = 0;

  Series series;
  LevelHistory history = new LevelHistory();

  /** The start of the first window that it has learned from. */
  long since;

  long kind = NO_KIND;
  double gain = 1;
  double offset;

  /** The rounds in which it joined its kind, and was last given one. */
  long joinedAt;

  long placedAt;

  /** Its mean distance from what its peers predict, and the windows that went into that. */
  double usualDistance;

  long measured;

  /** Its latest window, and the time for a window before that one and the one before it. */
  long lastStep;

  long lastEnd;
  long lastInterval;
  long intervalBefore;

  OutlierRun run = new OutlierRun();

  PeerMember(Series series) {
    this.series = series;
  }

  public Series series() {
    return series;
  }

  public Episodes episodes() {
    return run.episodes;
  }

  /** The end of its latest window. */
  public long lastEnd() {
    return lastEnd;
  }

  /** Begins a round in which it has this window. */
  void advanceTo(long round, PeerWindow window) {
    long steps = window.fingerprint().step() - lastStep;
    intervalBefore = lastInterval;
    lastInterval =
        history.round > 0 && steps > 0 ? Math.max(0, window.span().end() - lastEnd) / steps : 0;
    lastStep = window.fingerprint().step();
    lastEnd = window.span().end();
    series = window.series();
    since = history.windows == 0 ? window.span().start() : since;
    history.advanceTo(round);
  }

  /** The usual time between its windows, which one pause does not change; 0 if it is not known. */
  long interval() {
    return intervalBefore == 0 ? lastInterval : Math.min(lastInterval, intervalBefore);
  }

  /**
   * Whether it has been in its kind for a whole history. Its fit then stays, so that a slow creep
   * is found.
   */
  boolean isSettled() {
    return kind != NO_KIND && history.round - joinedAt >= LevelHistory.ROUNDS;
  }

  boolean isWarm(DriftRule rule, Span window) {
    return measured >= Resemblance.FEWEST_ROUNDS
        && history.windows >= rule.warmUpWindows()
        && window.start() - since >= rule.warmUpMillis();
  }

  /** Learns from a normal window's distance. */
  void measure(double distance) {
    if (!isSettled() || measured < Resemblance.FEWEST_ROUNDS) {
      usualDistance += (distance - usualDistance) / Math.min(++measured, LevelHistory.ROUNDS / 2);
    }
  }

  /** Joins a kind or stays in it, and fits the gain and the offset unless they are to stay. */
  void join(PeerKind peers) {
    boolean isNew = kind != peers.id;
    kind = peers.id;
    joinedAt = isNew ? history.round : joinedAt;
    placedAt = history.round;
    if (isNew || !(isSettled() || run.isOdd())) {
      fit(peers);
    }
  }

  void fit(PeerKind peers) {
    Resemblance resemblance = new Resemblance(history, peers.history);
    gain = resemblance.gain();
    offset = resemblance.offset(gain);
  }

  /** Forgets the windows that were odd in a row, after a command has ended their alert. */
  public void dropRun() {
    run.clear();
  }

  /** Forgets its past and its kind. No alert may be open. */
  public void relearn() {
    long round = history.round;
    history = new LevelHistory();
    history.advanceTo(round);
    since = lastEnd;
    kind = NO_KIND;
    usualDistance = 0;
    measured = 0;
    run.clear();
  }

  double[] toKind(double[] own) {
    double[] values = new double[own.length];
    Arrays.setAll(values, i -> (own[i] - offset) / gain);
    return values;
  }

  double[] fromKind(double[] values) {
    double[] own = new double[values.length];
    Arrays.setAll(own, i -> gain * values[i] + offset);
    return own;
  }
}
