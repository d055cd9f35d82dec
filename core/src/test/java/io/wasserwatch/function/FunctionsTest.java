package io.wasserwatch.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class FunctionsTest {
  @Property(tries = 20, seed = "1")
  void gaussiansHaveTheirClosedFormW2(
      @ForAll @DoubleRange(min = -5, max = 5) double mean,
      @ForAll @DoubleRange(min = 0.1, max = 5) double deviation) {
    UnitFunction f = Functions.quantiles(new NormalDistribution(mean, deviation));
    UnitFunction g = Functions.quantiles(new NormalDistribution(0, 1));
    assertThat(Metric.wasserstein(2).distance(f, g))
        .isCloseTo(Math.hypot(mean, deviation - 1), within(1e-4));
  }

  @Test
  void aDistributionThatIsInvertedNumericallyKeepsItsMeanAndSpread() {
    UnitFunction gamma = Functions.quantiles(new GammaDistribution(0.25, 2));
    assertThat(gamma.mean()).isCloseTo(0.5, within(1e-3));
    assertThat(gamma.spread(2)).isCloseTo(1, within(1e-3));
  }

  @Test
  void aLambdaBecomesACurveOnTheUnitInterval() {
    Curve sine = Functions.curve(Math::sin, 0, Math.PI, 1000);
    assertThat(sine.mean()).isCloseTo(2 / Math.PI, within(1e-5));
    assertThatIllegalArgumentException().isThrownBy(() -> Functions.curve(Math::sin, 1, 0, 10));
  }
}
