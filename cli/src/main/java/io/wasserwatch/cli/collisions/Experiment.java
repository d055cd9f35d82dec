package io.wasserwatch.cli.collisions;

import io.wasserwatch.detect.episode.Labelled;
import io.wasserwatch.hash.HashFamily;
import io.wasserwatch.hash.SimHash;
import io.wasserwatch.hash.StableHash;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;

/** The paper's three experiments: random pairs of functions whose similarity has a closed form. */
enum Experiment implements Labelled {
  COSINE("cosine of two sine waves"),
  L2("L2 distance of two sine waves"),
  W2("W2 distance of two Gaussians");

  /** Two functions on [0, 1], and their true cosine or distance. */
  record Pair(DoubleUnaryOperator f, DoubleUnaryOperator g, double exact) {}

  final String quantity;

  Experiment(String quantity) {
    this.quantity = quantity;
  }

  HashFamily family() {
    return this == COSINE ? SimHash.of() : StableHash.of(2, 1);
  }

  /** The collision probability that theory gives for a true cosine or distance. */
  double predicted(double exact) {
    return family().collisionProbability(this == COSINE ? 1 - exact : exact);
  }

  Pair draw(RandomGenerator random) {
    return this == W2 ? gaussians(random) : sines(random);
  }

  private Pair sines(RandomGenerator random) {
    double first = 2 * Math.PI * random.nextDouble();
    double second = 2 * Math.PI * random.nextDouble();
    double cosine = Math.cos(first - second);
    return new Pair(
        x -> Math.sin(2 * Math.PI * x + first),
        x -> Math.sin(2 * Math.PI * x + second),
        this == COSINE ? cosine : Math.sqrt(1 - cosine));
  }

  /** Means are uniform in [−1, 1] and variances in [0, 1]. */
  private static Pair gaussians(RandomGenerator random) {
    double[] means = {2 * random.nextDouble() - 1, 2 * random.nextDouble() - 1};
    double[] deviations = {Math.sqrt(random.nextDouble()), Math.sqrt(random.nextDouble())};
    return new Pair(
        inverseCdf(means[0], deviations[0]),
        inverseCdf(means[1], deviations[1]),
        Math.hypot(means[0] - means[1], deviations[0] - deviations[1]));
  }

  private static DoubleUnaryOperator inverseCdf(double mean, double deviation) {
    // Below 2^-53, 2u − 1 would round to −1, where the inverse is infinite.
    return u -> mean + deviation * Math.sqrt(2) * Erf.erfInv(2 * Math.max(u, 0x1p-53) - 1);
  }
}
