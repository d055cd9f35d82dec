package io.wasserwatch.cli.collisions;

import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The collision rates that one experiment observed with one embedding. */
record Rates(Experiment experiment, Method method, List<Rate> pairs) {
  static final int HASHES = 1024;
  static final int COORDINATES = 64;
  static final int PAIRS = 256;

  /** One draw of hashes errs alike on all its pairs, so the result averages over several draws. */
  private static final int PAIRS_FOR_DRAW = 16;

  /** A pair's true cosine or distance, and the share of hashes that agreed on it. */
  record Rate(double exact, double observed) {}

  /** Runs the experiment with each method, on the same pairs and the same hashes. */
  static List<Rates> observe(Experiment experiment, long seed) {
    Random random = new Random(Seeds.mix(seed, experiment.label()));
    List<Rates> all =
        Stream.of(Method.values()).map(m -> new Rates(experiment, m, new ArrayList<>())).toList();
    for (int draw = 0; draw < PAIRS / PAIRS_FOR_DRAW; draw++) {
      Hashes hashes = experiment.family().draw(HASHES, random.nextLong());
      for (int i = 0; i < PAIRS_FOR_DRAW; i++) {
        Experiment.Pair pair = experiment.draw(random);
        for (Rates rates : all) {
          var embedding = rates.method.embedding(COORDINATES, random.nextLong());
          long[] ofF = hashes.of(embedding.embed(pair.f()));
          long[] ofG = hashes.of(embedding.embed(pair.g()));
          long agreed = IntStream.range(0, HASHES).filter(h -> ofF[h] == ofG[h]).count();
          rates.pairs.add(new Rate(pair.exact(), (double) agreed / HASHES));
        }
      }
    }
    return all;
  }

  /** The root mean square of the gap between observed and predicted rates. */
  double rms() {
    return rootMean(pair -> Math.pow(pair.observed() - experiment.predicted(pair.exact()), 2));
  }

  /** The gap that a perfect embedding would leave, from counting only so many hashes. */
  double noise() {
    return rootMean(
        pair -> {
          double chance = experiment.predicted(pair.exact());
          return chance * (1 - chance) / HASHES;
        });
  }

  private double rootMean(ToDoubleFunction<Rate> square) {
    return Math.sqrt(pairs.stream().mapToDouble(square).average().orElseThrow());
  }
}
