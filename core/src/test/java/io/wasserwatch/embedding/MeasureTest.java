package io.wasserwatch.embedding;

import static io.wasserwatch.embedding.RandomFunctions.embeddedDistance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeasureTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.5, 1, 1.5, 2, 3})
  void anIntervalHasItsLengthForAnyP(double p) {
    Measure<DoubleUnaryOperator> measure = Measure.interval(0, 3);
    double exact = Math.pow(Math.pow(3, p + 1) / (p + 1), 1 / p);
    DoubleUnaryOperator f = x -> x;
    assertThat(embeddedDistance(measure.monteCarlo(16_384, p, 1), f, x -> 0))
        .isCloseTo(exact, withinPercentage(2));
    assertThat(embeddedDistance(measure.sobol(1024, p, 1), f, x -> 0))
        .isCloseTo(exact, withinPercentage(0.3));
  }

  @Test
  void aBoxHasItsVolume() {
    var box = Measure.box(new double[] {0, 0, 1}, new double[] {1, 2, 3});
    ToDoubleFunction<double[]> product = x -> x[0] * x[1] * x[2];
    assertThat(embeddedDistance(box.sobol(4096, 1, 2), product, x -> 0))
        .isCloseTo(0.5 * 2 * 4, withinPercentage(0.2));
    assertThat(embeddedDistance(box.monteCarlo(16_384, 1, 2), product, x -> 0))
        .isCloseTo(0.5 * 2 * 4, withinPercentage(3));
  }

  @Test
  void aBoxMayHaveMoreDimensionsThanSobolHasDirections() {
    double[] ones = new double[1200];
    Arrays.fill(ones, 1);
    ToDoubleFunction<double[]> ends = x -> x[0] + x[1199];
    var embedding = Measure.box(new double[1200], ones).sobol(512, 1, 3);
    assertThat(embeddedDistance(embedding, ends, x -> 0)).isCloseTo(1, within(0.05));
  }

  @Test
  void aSamplerGainsFromSobolPoints() {
    record Polar(double radius, double angle) {}
    Measure<ToDoubleFunction<Polar>> disc =
        Measure.of(
            random -> new Polar(Math.sqrt(random.nextDouble()), 2 * Math.PI * random.nextDouble()),
            Math.PI);
    ToDoubleFunction<Polar> x = point -> point.radius() * Math.cos(point.angle());
    double exact = Math.sqrt(Math.PI / 4);
    double monteCarlo = 0;
    double sobol = 0;
    for (int seed = 0; seed < 10; seed++) {
      monteCarlo += Math.abs(embeddedDistance(disc.monteCarlo(1024, 2, seed), x, y -> 0) - exact);
      sobol += Math.abs(embeddedDistance(disc.sobol(1024, 2, seed), x, y -> 0) - exact);
    }
    assertThat(monteCarlo / 10).isLessThan(0.03);
    assertThat(sobol).isLessThan(monteCarlo / 10);
  }

  @Test
  void aSamplerThatRejectsIsStillUnbiasedOnSobolPoints() {
    Measure<ToDoubleFunction<Integer>> sixes =
        Measure.of(
            random -> {
              int throwsNeeded = 1;
              while (random.nextInt(6) != 0) {
                throwsNeeded++;
              }
              return throwsNeeded;
            },
            1);
    ToDoubleFunction<Integer> count = n -> n;
    assertThat(embeddedDistance(sixes.sobol(16_384, 1, 4), count, n -> 0))
        .isCloseTo(6, within(0.2));
  }

  @Test
  void mistakesAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Measure.of(random -> "point", Double.POSITIVE_INFINITY))
        .withMessageContaining("volume");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Measure.interval(0, 1).sobol(64, 0.001, 0))
        .withMessageContaining("larger p");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Measure.box(new double[2], new double[3]))
        .withMessageContaining("2 and 3 coordinates");
  }
}
