package io.wasserwatch.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CurveTest {
  @Test
  void xIsRescaledToTheUnitInterval() {
    Curve curve = Curve.of(new double[] {10, 14, 20}, new double[] {0, 8, 2});
    assertThat(curve.applyAsDouble(0.2)).isCloseTo(4, within(1e-14));
    assertThat(curve.applyAsDouble(1)).isEqualTo(2);
    assertThat(curve.mean()).isCloseTo(0.4 * 4 + 0.6 * 5, within(1e-14));
  }

  @Test
  void aRepeatedXIsAJump() {
    Curve step = Curve.of(new double[] {0, 0, 1, 1, 4, 4}, new double[] {9, 0, 0, 4, 4, 9});
    assertThat(step.applyAsDouble(0.25)).isZero();
    assertThat(step.means(new double[] {0, 0.25, 1})).containsExactly(0, 4);
    assertThat(step.spread(2)).isCloseTo(Math.sqrt(3), within(1e-14));
  }

  @Test
  void aDomainCutsTheCurveOffOrExtendsItLevel() {
    double[] x = {0, 10};
    assertThat(Metric.lp(2).distance(Curve.onDomain(x, x, 2, 6), Curve.of(2, 6))).isZero();
    assertThat(Metric.lp(2).distance(Curve.onDomain(x, x, -10, 20), Curve.of(0, 0, 10, 10)))
        .isZero();
  }

  @Test
  void unusablePointsAreRefusedByCause() {
    double[] y = {1, 2, 3};
    assertThatThrownBy(() -> Curve.of(1)).hasMessageContaining("two points");
    assertThatThrownBy(() -> Curve.of(new double[] {0, 1}, y)).hasMessageContaining("y has 3");
    assertThatThrownBy(() -> Curve.of(new double[] {0, 2, 1}, y)).hasMessageContaining("point 3");
    assertThatThrownBy(() -> Curve.of(new double[] {1, 1, 1}, y)).hasMessageContaining("span");
    assertThatThrownBy(() -> Curve.of(1, Double.NaN)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Curve.onDomain(y, y, 3, 4)).hasMessageContaining("outside");
  }
}
