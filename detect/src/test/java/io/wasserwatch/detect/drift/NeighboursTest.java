package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the searches that skip candidates against measuring all of them. */
class NeighboursTest {

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5, 2})
  void pinnedScoresThatGrowWindowByWindowAreThoseOfAllPairs(double p) {
    Grid grid = Grid.of(Metric.wasserstein(p));
    Random random = new Random(1);
    PinnedReference pinned = new PinnedReference();
    List<QuantileVector> all = new ArrayList<>();
    for (int step = 0; step < PinnedReference.CAPACITY; step++) {
      double[] samples =
          DoubleStream.generate(() -> Math.exp(random.nextGaussian())).limit(15).toArray();
      QuantileVector next = grid.vector(QuantileFunction.of(samples), samples.length, step);
      if (step >= 4) {
        assertThat(Neighbours.trimmed(next, all, grid).meanDistance())
            .isCloseTo(score(next, all, grid), within(1e-12));
      }
      all.add(next);
      pinned.offer(next);
      if (step == 20) {
        all.remove(3);
        pinned.pin(all, all.size());
      }
      if (step >= 4) {
        assertThat(pinned.scoresAmongEachOther(grid).toArray())
            .containsExactly(
                all.stream().mapToDouble(one -> score(one, all, grid)).toArray(), within(1e-12));
      }
    }
  }

  private static double score(QuantileVector one, List<QuantileVector> all, Grid grid) {
    return all.stream()
            .filter(other -> other.step() != one.step())
            .mapToDouble(other -> grid.trimmedDistance(one, other))
            .sorted()
            .limit(2)
            .sum()
        / 2;
  }
}
