package io.wasserwatch.embedding;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.MersenneTwister;

/**
 * A finite measure that can be sampled. It embeds a function, for any p &gt; 0, as its values at N
 * points, each times (volume / N)^(1/p).
 *
 * <p>The p-th power of a distance is then right on average over seeds, but one seed's points may
 * stretch or shrink it. A seed gives the same points on every machine. Immutable.
 *
 * @param <F> the kind of function that lives on it
 */
public final class Measure<F> {
  /** How many of a sampler's draws for one point follow the Sobol sequence. */
  private static final int SAMPLER_DIMENSIONS = 32;

  /** Draws a point, in the form of a way to evaluate functions there. */
  private final Function<RandomGenerator, ToDoubleFunction<F>> sampler;

  private final double volume;
  private final int dimensions;

  private Measure(
      Function<RandomGenerator, ToDoubleFunction<F>> sampler, double volume, int dimensions) {
    if (!(volume > 0 && Double.isFinite(volume))) {
      throw new IllegalArgumentException("the volume must be positive and finite, not " + volume);
    }
    this.sampler = sampler;
    this.volume = volume;
    this.dimensions = dimensions;
  }

  /** Length on an interval. A {@link UnitFunction} is laid over the whole of it. */
  public static Measure<DoubleUnaryOperator> interval(double from, double to) {
    Interval interval = new Interval(from, to);
    return new Measure<>(
        random -> {
          double share = random.nextDouble();
          return f -> interval.toUnit(f).applyAsDouble(share);
        },
        interval.length(),
        1);
  }

  /** Volume in the box between two corners, in any number of dimensions. */
  public static Measure<ToDoubleFunction<double[]>> box(double[] from, double[] to) {
    if (from.length == 0 || from.length != to.length) {
      throw new IllegalArgumentException(
          "a box's corners have " + from.length + " and " + to.length + " coordinates");
    }
    List<Interval> sides =
        IntStream.range(0, from.length).mapToObj(i -> new Interval(from[i], to[i])).toList();
    return new Measure<>(
        random -> {
          double[] x = sides.stream().mapToDouble(side -> side.at(random.nextDouble())).toArray();
          return f -> f.applyAsDouble(x.clone());
        },
        sides.stream().mapToDouble(Interval::length).reduce(1, (a, b) -> a * b),
        sides.size());
  }

  /**
   * Any finite measure, on any set.
   *
   * @param sampler draws one point in proportion to the measure, with no randomness but that of the
   *     generator it is given. Sobol points gain most if it calls {@code nextDouble()} a few times
   *     and maps the results smoothly.
   * @param volume the measure of the whole set
   */
  public static <X> Measure<ToDoubleFunction<X>> of(
      Function<RandomGenerator, X> sampler, double volume) {
    return new Measure<>(
        random -> {
          X x = sampler.apply(random);
          return f -> f.applyAsDouble(x);
        },
        volume,
        SAMPLER_DIMENSIONS);
  }

  /** Embeds by independent points. The error falls as 1 / √points. */
  public Embedding<F> monteCarlo(int points, double p, long seed) {
    RandomGenerator random = new MersenneTwister(seed)::nextLong;
    return embedding(() -> random, points, p);
  }

  /**
   * Embeds by Sobol points, which are best taken in a power of two. In few dimensions the error
   * falls about as 1 / points.
   */
  public Embedding<F> sobol(int points, double p, long seed) {
    return embedding(new SobolDraws(dimensions, points, seed), points, p);
  }

  private Embedding<F> embedding(Supplier<RandomGenerator> draws, int count, double p) {
    if (count < 1 || !(p > 0 && Double.isFinite(p))) {
      throw new IllegalArgumentException(
          "the number of points and p must be positive, not " + count + " and " + p);
    }
    double weight = StrictMath.pow(volume / count, 1 / p);
    if (!(weight >= Double.MIN_NORMAL && Double.isFinite(weight))) {
      throw new IllegalArgumentException(
          "(volume / points)^(1/p) does not fit a double for p = " + p + "; take a larger p");
    }
    List<ToDoubleFunction<F>> points = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      points.add(sampler.apply(draws.get()));
    }
    return new Mapping<>(f -> values(f, points, weight), p, false);
  }

  private double[] values(F f, List<ToDoubleFunction<F>> points, double weight) {
    double[] vector = new double[points.size()];
    for (int i = 0; i < vector.length; i++) {
      double value = points.get(i).applyAsDouble(f);
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("the function is " + value + " at a sampled point");
      }
      vector[i] = weight * value;
    }
    return vector;
  }
}
