package io.wasserwatch.detect.limit;

import io.wasserwatch.detect.episode.Figures;

/** A value that a stream must not pass, in its own units. */
public record Limit(double value, boolean isUpper) {
  /** The level that is held to the limit: a window's median, or a curve's nearest point. */
  double levelOf(LimitState.Block block) {
    return isUpper ? block.high() : block.low();
  }

  /** How far a level is inside the limit; negative once it has passed. */
  double margin(double level) {
    return isUpper ? value - level : level - value;
  }

  double margin(LimitState.Block block) {
    return margin(levelOf(block));
  }

  /** Such as {@code the lower limit of 1.4}. */
  String phrase() {
    return "the %s limit of %s"
        .formatted(isUpper ? "upper" : "lower", Figures.resolving(value, value / 1e12));
  }
}
