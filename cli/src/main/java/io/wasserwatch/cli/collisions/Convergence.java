package io.wasserwatch.cli.collisions;

import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** How the error of a sampled W2 distance between Gaussians falls with the number of points. */
record Convergence(Method method, List<Step> steps) {
  private static final int PAIRS = 256;

  /** The root mean square of the relative error with so many points. */
  record Step(int points, double error) {}

  static Convergence observe(Method method, long seed) {
    List<Step> steps = new ArrayList<>();
    for (int points = 16; points <= 4096; points *= 4) {
      Random random = new Random(Seeds.mix(seed, points));
      double squares = 0;
      for (int i = 0; i < PAIRS; i++) {
        Experiment.Pair pair = Experiment.W2.draw(random);
        var embedding = method.embedding(points, random.nextLong());
        double distance =
            Experiment.W2.family().distance(embedding.embed(pair.f()), embedding.embed(pair.g()));
        squares += Math.pow(distance / pair.exact() - 1, 2);
      }
      steps.add(new Step(points, Math.sqrt(squares / PAIRS)));
    }
    return new Convergence(method, steps);
  }

  /** The power of the number of points that the error follows, by least squares on logarithms. */
  double slope() {
    SimpleRegression line = new SimpleRegression();
    steps.forEach(step -> line.addData(Math.log(step.points()), Math.log(step.error())));
    return line.getSlope();
  }
}
