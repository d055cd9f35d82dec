package io.wasserwatch.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistogramTest {
  private static Histogram of(double... numbers) {
    return Histogram.of(numbers, 0, numbers.length);
  }

  @Test
  void aBucketIsWithinItsKnownErrorOfAnEvenSpread() {
    QuantileSketch sketch = of(0, 8, 4e12).sketch();
    assertThat(sketch.count()).isEqualTo(4_000_000_000_000L);
    // Four points, each standing for a width of 2, whose standard deviation is 2 / √12.
    QuantileFunction even =
        QuantileSketch.of(IntStream.range(0, 400).mapToDouble(i -> (i + 0.5) / 50).toArray())
            .quantiles();
    assertThat(Metric.wasserstein(2).distance(sketch.quantiles(), even))
        .isCloseTo(2 / Math.sqrt(12), within(1e-3));
  }

  @Test
  void theMeanIsThatOfTheBucketsMiddlesAtAnyCount() {
    for (int count = 1; count < 12; count++) {
      QuantileFunction quantiles = of(0, 2, count, 2, 2, 1).sketch().quantiles();
      assertThat(quantiles.mean()).isCloseTo((count + 2.0) / (count + 1), within(1e-12));
    }
  }

  @Test
  void differencesSurviveBucketsThatMergeOrGrow() {
    Histogram earlier = of(1.5, 2, 3, 2, 4, 1, 4, 8, 2, 8, 8, 1);
    assertThat(of(1, 4, 4, 4, 8, 7, 8, 8, 3).since(earlier).orElseThrow().toArray())
        .containsExactly(4, 8, 5, 8, 8, 2);
    assertThat(of(1, 4, 3, 4, 16, 70).since(earlier)).isEmpty();
  }

  @Test
  void refusesBucketsThatOverlapAndCountsThatAreNone() {
    for (double[] wrong :
        new double[][] {
          {0, 2, 1, 1, 3, 1},
          {2, 1, 1},
          {0, 1, -1},
          {0, 1, 0.5},
          {0, 1, 1e15},
          {0, Double.NaN, 1},
          {0, 1}
        }) {
      assertThatIllegalArgumentException().isThrownBy(() -> of(wrong));
    }
  }
}
