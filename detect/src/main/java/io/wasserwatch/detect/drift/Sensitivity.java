package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Labelled;

/** Trades false alarms against the smallest change that is found. */
public enum Sensitivity implements Labelled {
  LOW(1.5),
  MEDIUM(1),
  HIGH(0.8);

  private final double factor;

  Sensitivity(double factor) {
    this.factor = factor;
  }

  /** What the learned threshold is multiplied by. */
  public double factor() {
    return factor;
  }
}
