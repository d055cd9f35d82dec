package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.join.Surprisal;
import io.wasserwatch.detect.window.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** All that the {@link ReplayDetector} knows of one stream. */
public final class ReplayState {
  Episodes episodes = new Episodes();

  /** The last whole window. State of version 1 has all the look-back's here, oldest first. */
  List<Fingerprint> past = new ArrayList<>();

  /** For the last windows that were no repeat, the distance to the nearest known earlier one. */
  double[] usual = {};

  /**
   * Of the current run of repeats: whose past it is, empty for the stream's own, and the lag in
   * steps.
   */
  String source = "";

  long lag;
  int run;
  double surprisal;
  int misses;

  /** The windows that version 1 kept here, for their hash buckets. */
  public List<ReplayWindow> windows(Series series, ReplayRule rule) {
    double gap =
        past.size() < 2 ? 0 : (double) (lastEnd() - past.get(0).span().end()) / (past.size() - 1);
    long lifetime = rule.lifetime(gap * series.spec().overlap());
    return past.stream()
        .map(old -> new ReplayWindow(series, old, Surprisal.MOST, lifetime, false))
        .toList();
  }

  /** The end of the stream's last window, or 0. */
  public long lastEnd() {
    return past.isEmpty() ? 0 : past.get(past.size() - 1).span().end();
  }

  public Episodes episodes() {
    return episodes;
  }

  /** Ends an open episode at this time, or at its start if that is later. */
  public void expire(long time, String why, Consumer<Alert> alerts) {
    episodes.expire(time, why, alerts);
  }
}
