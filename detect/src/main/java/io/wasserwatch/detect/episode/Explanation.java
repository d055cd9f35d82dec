package io.wasserwatch.detect.episode;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a window differs from its stream's baseline.
 *
 * @param changed empty once the stream has recovered
 * @param where the part of a curve that holds most of the change
 * @param resembles the known fault that the window looks like
 */
public record Explanation(
    List<Aspect> changed,
    Profile baseline,
    Profile current,
    @Nullable Stretch where,
    @Nullable Resemblance resembles) {

  /** A way in which a window can change. */
  public enum Aspect implements Labelled {
    LEVEL,
    SPREAD,
    UPPER_TAIL,
    LOWER_TAIL,
    SHAPE,
    STUCK,
    LENGTH,
    /** A sensor looks as before, but no longer fits the others of its device. */
    RELATION,
    /** How the readings follow each other. */
    STEPS
  }

  /** A part of a curve, and the place of the largest change, as shares of the curve's length. */
  public record Stretch(double from, double to, double peak) {}

  /** A named example, and the window's distance from it. */
  public record Resemblance(String name, double distance) {}
}
