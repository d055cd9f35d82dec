package io.wasserwatch.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlicedWassersteinTest {
  private static double[][] correlated(long seed, int points, double correlation) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> {
              double x = random.nextGaussian();
              return new double[] {
                x,
                correlation * x + Math.sqrt(1 - correlation * correlation) * random.nextGaussian()
              };
            })
        .limit(points)
        .toArray(double[][]::new);
  }

  @Test
  void aShiftByAVectorIsItsLengthOverTheRootOfTheDimensions() {
    double[][] sample = correlated(1, 50, 0.3);
    double[][] shifted =
        Arrays.stream(sample)
            .map(point -> new double[] {point[0] + 3, point[1] - 4})
            .toArray(double[][]::new);
    SlicedWasserstein sliced = SlicedWasserstein.random(2, 8, 4, 2, 7);
    assertThat(sliced.distance(sample, shifted)).isCloseTo(5 / Math.sqrt(2), within(1e-9));
    assertThat(sliced.distance(sample, sample)).isZero();
  }

  @Test
  void aReversedCorrelationHasTheDistanceOfItsGaussianSlices() {
    // At the angle a, the two slices are normal with variances 1 ± 0.9 sin 2a.
    double squares =
        IntStream.range(0, 1000)
            .mapToDouble(i -> 0.9 * Math.sin(2 * Math.PI * i / 1000))
            .map(s -> Math.pow(Math.sqrt(1 + s) - Math.sqrt(1 - s), 2))
            .average()
            .orElseThrow();
    assertThat(
            SlicedWasserstein.random(2, 400, 4, 2, 7)
                .distance(correlated(1, 3000, 0.9), correlated(2, 2000, -0.9)))
        .isCloseTo(Math.sqrt(squares), withinPercentage(8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5, 2})
  void theEmbeddingKeepsMostOfADistanceAndNeverStretchesIt(double p) {
    SlicedWasserstein sliced = SlicedWasserstein.random(2, 16, 16, p, 3);
    for (int seed = 0; seed < 10; seed++) {
      double[][] one = correlated(seed, 200, 0.9);
      double[][] other = correlated(100 + seed, 130, -0.5);
      double[] a = sliced.embed(one);
      double[] b = sliced.embed(other);
      double embedded =
          Math.pow(
              IntStream.range(0, a.length)
                  .mapToDouble(i -> Math.pow(Math.abs(a[i] - b[i]), p))
                  .sum(),
              1 / p);
      assertThat(embedded / sliced.distance(one, other)).isBetween(0.9, 1 + 1e-12);
    }
  }

  @Test
  void aPointOfAnotherDimensionIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SlicedWasserstein.random(3, 4, 4, 2, 1).embed(correlated(1, 5, 0)))
        .withMessageContaining("2 coordinates");
  }
}
