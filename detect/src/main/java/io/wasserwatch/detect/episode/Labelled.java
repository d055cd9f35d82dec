package io.wasserwatch.detect.episode;

import java.util.Locale;

/** An enum whose constants appear in options, alerts or scores. */
public interface Labelled {
  String name();

  /** The name as users see it: {@code near-duplicate} for {@code NEAR_DUPLICATE}. */
  default String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
