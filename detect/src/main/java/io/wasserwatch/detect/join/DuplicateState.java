package io.wasserwatch.detect.join;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** All that the {@link DuplicateDetector} knows of one stream. */
public final class DuplicateState {
  Episodes episodes = new Episodes();

  /** For each watched partner, the windows in a row that matched it. */
  Map<String, Integer> streaks = new TreeMap<>(Names.ORDER);

  int outsideInARow;
  long lastCompared;

  public Episodes episodes() {
    return episodes;
  }

  public long lastCompared() {
    return lastCompared;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.forget(time, alerts);
  }

  /** Ends an open episode at its last comparison, because there will be no more. */
  public void abandon(String why, Consumer<Alert> alerts) {
    episodes.expire(lastCompared, why, alerts);
  }
}
