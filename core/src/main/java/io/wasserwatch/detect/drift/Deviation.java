package io.wasserwatch.detect.drift;

/**
 * A window measured against what is normal for its stream.
 *
 * @param nearest the normal windows that it was judged against
 * @param fromBaseline the distance from the baseline, even if it was judged against its trail
 * @param chance the distance that chance alone does not explain
 * @param threshold the distance allowed: {@code chance}, or the rule's smallest change
 * @param stuck whether the window is constant, which the stream's normal windows never are
 */
record Deviation(
    Outline outline,
    Nearest nearest,
    double fromBaseline,
    double chance,
    double threshold,
    boolean stuck) {
  /** A window this far inside the threshold is as close as normal ones usually are. */
  private static final double PLAINLY_NORMAL = 0.7;

  double distance() {
    return nearest.distance();
  }

  boolean isOdd() {
    return distance() > threshold;
  }

  boolean isPlainlyNormal() {
    return distance() <= PLAINLY_NORMAL * threshold;
  }
}
