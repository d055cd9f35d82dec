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

/** Holds the search that skips candidates against measuring all of them. */
class NeighboursTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5, 2})
  void theDistancesAreThoseOfAFullScan(double p) {
    Grid grid = Grid.of(Metric.wasserstein(p));
    Random random = new Random(1);
    List<QuantileVector> past = new ArrayList<>();
    for (int step = 0; step < 96; step++) {
      double[] samples =
          DoubleStream.generate(() -> Math.exp(random.nextGaussian())).limit(15).toArray();
      QuantileVector next = grid.vector(QuantileFunction.of(samples), samples.length, step);
      double[] all =
          past.stream().mapToDouble(other -> grid.distance(next, other)).sorted().toArray();
      if (step >= 2) {
        assertThat(Neighbours.of(DriftTest.VALUES, next, past, grid).distance())
            .isCloseTo((all[0] + all[1]) / 2, within(1e-12));
        assertThat(Neighbours.of(DriftTest.FIVE, next, past, grid).distance())
            .isCloseTo(all[Math.max(1, step / 8)], within(1e-12));
      }
      past.add(next);
    }
  }
}
