package io.wasserwatch.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricTest {
  private static final Curve ZERO = Curve.of(0, 0);

  @Property(seed = "1", tries = 200)
  void wassersteinIsTheCostOfPairingSortedSamples(
      @ForAll long seed, @ForAll @DoubleRange(min = 1, max = 2) double p) {
    Random random = new Random(seed);
    double[] a = random.doubles(1 + random.nextInt(30), -5, 5).map(Math::rint).sorted().toArray();
    double[] b = random.doubles(1 + random.nextInt(30), -5, 5).sorted().toArray();
    int pairs = a.length * b.length;
    double cost = 0;
    for (int i = 0; i < pairs; i++) {
      cost += Math.pow(Math.abs(a[i / b.length] - b[i / a.length]), p) / pairs;
    }
    assertThat(Metric.wasserstein(p).distance(QuantileFunction.of(a), QuantileFunction.of(b)))
        .isCloseTo(Math.pow(cost, 1 / p), within(1e-12));
  }

  @Property(seed = "2", tries = 40)
  void lpAgreesWithQuadratureOnUnevenGridsWithJumps(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.5, max = 2) double p) {
    Random random = new Random(seed);
    Curve f = onHundredths(random);
    Curve g = onHundredths(random);
    int points = 50_000;
    double sum = 0;
    for (int i = 0; i < points; i++) {
      double x = (i + 0.5) / points;
      sum += Math.pow(Math.abs(f.applyAsDouble(x) - g.applyAsDouble(x)), p) / points;
    }
    assertThat(Metric.lp(p).distance(f, g)).isCloseTo(Math.pow(sum, 1 / p), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 1.5, 2})
  void aRampHasItsClosedFormAtEveryScale(double p) {
    for (double scale : new double[] {1e-300, 1e-160, 1e-139, 1, 1e100}) {
      double expected = scale / Math.pow(p + 1, 1 / p);
      for (Curve ramp : List.of(Curve.of(0, scale), Curve.of(-scale, scale), Curve.of(-scale, 0))) {
        assertThat(Metric.lp(p).distance(ramp, ZERO)).isCloseTo(expected, withinPercentage(1e-10));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 1.5, 2})
  void aLargeOffsetCostsNoPrecision(double p) {
    double[] x = {0, 0.1, 0.37, 1};
    double offset = 1e15;
    double plain = Metric.lp(p).distance(Curve.of(x, new double[] {0, 3, 1, 2}), Curve.of(1, 0, 2));
    Curve f = Curve.of(x, new double[] {offset, offset + 3, offset + 1, offset + 2});
    assertThat(Metric.lp(p).distance(f, Curve.of(offset + 1, offset, offset + 2)))
        .isCloseTo(plain, within(1e-13));
  }

  @Test
  void nearlyParallelLinesDoNotCancel() {
    assertThat(Metric.lp(1.5).distance(Curve.of(1, 1 + 2e-13), ZERO))
        .isCloseTo(1 + 1e-13, within(1e-15));
  }

  @Test
  void aSpikeOfNextToNoWidthHasAFiniteDistance() {
    for (double width : new double[] {1e-99, 1e-300, 1e-320}) {
      Curve spike = Curve.of(new double[] {0, width, 1}, new double[] {1e5, 0, 0});
      assertThat(Metric.lp(2).distance(spike, ZERO)).isBetween(0.0, 1e-40);
      if (Metric.cosine().canMeasure(spike)) {
        assertThat(Metric.cosine().distance(spike, Curve.of(1, 1))).isCloseTo(1, within(1e-12));
      }
    }
  }

  @Test
  void cosineIgnoresSizeAndRefusesZeros() {
    Metric cosine = Metric.cosine();
    assertThat(cosine.distance(Curve.of(0, 1e-200), Curve.of(1e90, 1e90)))
        .isCloseTo(1 - Math.sqrt(3) / 2, within(1e-14));
    assertThat(cosine.distance(Curve.of(1, 2), Curve.of(-3, -6))).isCloseTo(2, within(1e-14));
    assertThat(cosine.toNorm(2)).isEqualTo(2);
    assertThat(cosine.canMeasure(ZERO)).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> cosine.distance(ZERO, Curve.of(1, 2)));
  }

  @Test
  void metricsHaveTheNamesOfTheirOptions() {
    assertThat(
            List.of(
                Metric.wasserstein(2), Metric.wasserstein(1.5), Metric.lp(0.5), Metric.cosine()))
        .map(Metric::toString)
        .containsExactly("w2", "w1.5", "l0.5", "cosine");
    assertThat(Metric.lp(2)).isEqualTo(Metric.lp(2)).isNotEqualTo(Metric.wasserstein(2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2.1, Double.NaN})
  void ordersOutOfRangeAreRefused(double p) {
    assertThatIllegalArgumentException().isThrownBy(() -> Metric.wasserstein(p));
    assertThatIllegalArgumentException().isThrownBy(() -> Metric.lp(p));
  }

  /** Points on hundredths, so that no jump falls inside a cell of the quadrature. */
  private static Curve onHundredths(Random random) {
    double[] x = random.ints(25, 0, 101).sorted().asDoubleStream().toArray();
    return Curve.onDomain(x, random.doubles(x.length, -1, 1).toArray(), 0, 100);
  }
}
