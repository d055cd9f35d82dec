package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import java.util.function.Consumer;

/** All that the {@link OutlierDetector} knows of one stream. */
public final class OutlierState {
  Episodes episodes = new Episodes();

  /** The latest windows in a row without a close neighbour, and with one. */
  int alone;

  int withNeighbour;

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.expire(time, "the stream has had no window to compare for too long", alerts);
  }

  public Episodes episodes() {
    return episodes;
  }
}
