package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.episode.Episodes;

/** All that the {@link ReplayDetector} knows of one stream. */
public final class ReplayState {
  Episodes episodes = new Episodes();

  /** The hashed windows that repeated nothing, counted up to what the detector asks for. */
  @Count int fresh;

  /**
   * Of the current run of repeats: whose past it is, empty for the stream's own, and the lag in
   * steps.
   */
  String source = "";

  @Count long lag;
  @Count int run;
  double nats;
  @Count int misses;
  long since;

  public Episodes episodes() {
    return episodes;
  }
}
