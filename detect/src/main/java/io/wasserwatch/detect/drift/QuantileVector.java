package io.wasserwatch.detect.drift;

import java.util.Arrays;

/**
 * A window in compact form: its mean on each cell of a {@link Grid}, in 65,536 steps between the
 * lowest and the highest. That is about 50 bytes for a distribution, whatever its offset. A curve
 * is kept in the same way.
 */
final class QuantileVector {
  static final int TOP = Character.MAX_VALUE;

  private final double low;
  final double resolution;
  final char[] heights;
  private final long samples;
  private final long step;
  private final double level;

  QuantileVector(double low, double resolution, char[] heights, long samples, long step) {
    this.low = low;
    this.resolution = resolution;
    this.heights = heights;
    this.samples = samples;
    this.step = step;
    double[] widths = Grid.widths(heights.length);
    double mean = 0;
    for (int cell = 0; cell < heights.length; cell++) {
      mean += widths[cell] * heights[cell];
    }
    level = low + resolution * mean;
  }

  static QuantileVector of(double[] means, long samples, long step) {
    double low = means[0];
    double high = low;
    for (double mean : means) {
      low = Math.min(low, mean);
      high = Math.max(high, mean);
    }
    // It is stored in 32 bits.
    double resolution =
        Double.longBitsToDouble(Double.doubleToLongBits((high - low) / TOP) & -1L << Integer.SIZE);
    char[] heights = new char[means.length];
    for (int cell = 0; resolution > 0 && cell < heights.length; cell++) {
      heights[cell] = (char) Math.min(TOP, Math.round((means[cell] - low) / resolution));
    }
    return new QuantileVector(low, resolution, heights, samples, step);
  }

  /** The means at a share of the way to another vector. */
  double[] towards(QuantileVector other, double share) {
    double[] means = new double[heights.length];
    Arrays.setAll(means, cell -> value(cell) + share * (other.value(cell) - value(cell)));
    return means;
  }

  /**
   * The mixture of this distribution and one that lies wholly above it that has the given level: a
   * window during which the stream switched from one to the other.
   */
  QuantileVector mixedWith(QuantileVector higher, double wanted) {
    double split = (higher.level - wanted) / (higher.level - level);
    double[] widths = Grid.widths(heights.length);
    double[] means = new double[heights.length];
    double from = 0;
    for (int cell = 0; cell < means.length; from += widths[cell++]) {
      double below = Math.max(0, Math.min(widths[cell], split - from));
      double above = widths[cell] - below;
      double lower = below == 0 ? 0 : at((from + below / 2) / split);
      double upper = above == 0 ? 0 : higher.at((from + below + above / 2 - split) / (1 - split));
      means[cell] = (below * lower + above * upper) / widths[cell];
    }
    return of(means, samples, step);
  }

  /** The value of the cell that holds a place in [0, 1]. */
  double at(double place) {
    double[] widths = Grid.widths(heights.length);
    int cell = 0;
    for (double end = widths[0]; end < place && cell < widths.length - 1; end += widths[cell]) {
      cell++;
    }
    return value(cell);
  }

  double low() {
    return low;
  }

  double high() {
    return low + range();
  }

  double range() {
    return resolution * TOP;
  }

  /** A cell's value above {@link #low}. */
  double height(int cell) {
    return resolution * heights[cell];
  }

  double value(int cell) {
    return low + height(cell);
  }

  /** The mean. */
  double level() {
    return level;
  }

  /** The standard deviation. */
  double spread() {
    double[] widths = Grid.widths(heights.length);
    double mean = resolution == 0 ? 0 : (level - low) / resolution;
    double squares = 0;
    for (int cell = 0; cell < heights.length; cell++) {
      squares += widths[cell] * (heights[cell] - mean) * (heights[cell] - mean);
    }
    return resolution * Math.sqrt(squares);
  }

  /**
   * The distance to a curve of the same shape with other white noise, from the median fourth
   * difference, which a smooth shape hardly enters.
   */
  double roughness() {
    double[] sizes = new double[heights.length - 4];
    Arrays.setAll(
        sizes,
        i ->
            Math.abs(
                heights[i]
                    - 4 * heights[i + 1]
                    + 6 * heights[i + 2]
                    - 4 * heights[i + 3]
                    + heights[i + 4]));
    return resolution * Quartiles.median(sizes) / 4;
  }

  int size() {
    return heights.length;
  }

  /** The number of samples, or of a curve's points. */
  long samples() {
    return samples;
  }

  /** The window's place in its stream. */
  long step() {
    return step;
  }

  /** The size below which a difference from this vector may be rounding alone. */
  double roundingNoise() {
    return Math.max(resolution, 1e-9 * Math.max(Math.abs(low), Math.abs(low + range())));
  }

  boolean hasValuesOf(QuantileVector other) {
    return low == other.low
        && resolution == other.resolution
        && Arrays.equals(heights, other.heights);
  }

  boolean isConstant() {
    return range() <= 1e-12 * Math.abs(low);
  }
}
