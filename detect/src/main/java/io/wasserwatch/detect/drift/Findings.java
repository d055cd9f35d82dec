package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;

/** Works out what an alert says about a window. Most windows raise none, so none is done ahead. */
interface Findings {
  /** The measurement and the sentence. */
  record Finding(Alert.Evidence evidence, String sentence) {}

  Finding change(Assessment assessment);

  Finding recovery(Assessment assessment);
}
