package io.wasserwatch.embedding;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * One generator for each Sobol point. Its first draws are the point's coordinates, and any further
 * ones are pseudo-random, so that every sampler can be driven by it.
 *
 * <p>Each coordinate's bits are flipped by a random mask. That keeps the points evenly spread,
 * makes each of them uniform, and moves the first off the corner, where a function may be infinite.
 */
final class SobolDraws implements Supplier<RandomGenerator> {
  /** Commons Math has direction numbers for no more. */
  private static final int MAX_DIMENSIONS = 1000;

  private final SobolSequenceGenerator sequence;

  /** The bits too fine for the sequence to vary. They are random: {@code nextInt(6)} reads them. */
  private final long fineBits;

  private final MersenneTwister random;
  private final long[] masks;

  SobolDraws(int dimensions, int points, long seed) {
    fineBits = -1L >>> Math.max(16, Integer.SIZE - Integer.numberOfLeadingZeros(points));
    masks = new long[Math.min(dimensions, MAX_DIMENSIONS)];
    sequence = new SobolSequenceGenerator(masks.length);
    random = new MersenneTwister(seed);
    Arrays.setAll(masks, i -> random.nextLong());
  }

  @Override
  public RandomGenerator get() {
    double[] point = sequence.nextVector();
    return new RandomGenerator() {
      private int next;

      @Override
      public long nextLong() {
        if (next == point.length) {
          return random.nextLong();
        }
        long bits = (long) (point[next] * 0x1p52) << 12;
        return bits ^ masks[next++] ^ (random.nextLong() & fineBits);
      }
    };
  }
}
