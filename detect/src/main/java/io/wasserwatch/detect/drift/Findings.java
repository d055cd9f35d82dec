package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;

/**
 * Works out what an alert says about a window. Most windows raise none, so nothing is done ahead.
 */
interface Findings {
  /** The measurement and the sentence. */
  record Finding(Alert.Evidence evidence, String sentence) {}

  Assessment assessment();

  ReferenceModel model();

  Finding change();

  Finding recovery();
}
