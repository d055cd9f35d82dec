package io.wasserwatch.embedding;

import static io.wasserwatch.embedding.RandomFunctions.embeddedDistance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BasisTest {
  private static Basis named(String name, double from, double to) {
    double length = to - from;
    return switch (name) {
      case "chebyshev" -> Basis.chebyshev(from, to);
      case "legendre" -> Basis.legendre(from, to);
      case "haar" -> Basis.haar(from, to);
      default ->
          Basis.of(
              from,
              to,
              k ->
                  x ->
                      Math.sqrt((k == 0 ? 1 : 2) / length)
                          * Math.cos(k * Math.PI * (x - from) / length));
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"chebyshev", "legendre", "haar", "own"})
  void distancesAreThoseOfLebesgueMeasureOnAnyInterval(String name) {
    // ∫ (x² − x)² from −2 to 5 is [x⁵/5 − x⁴/2 + x³/3].
    double exact = Math.sqrt((3125 + 32) / 5.0 - (625 - 16) / 2.0 + (125 + 8) / 3.0);
    assertThat(
            embeddedDistance(
                named(name, -2, 5).terms(64), (DoubleUnaryOperator) x -> x * x, x -> x))
        .isCloseTo(exact, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"chebyshev", "legendre", "haar", "own"})
  void gaussiansHaveTheirClosedFormW2(String name) {
    DoubleUnaryOperator f = new NormalDistribution(0.3, 1.5)::inverseCumulativeProbability;
    DoubleUnaryOperator g = new NormalDistribution(-0.4, 0.5)::inverseCumulativeProbability;
    assertThat(embeddedDistance(named(name, 0, 1).terms(64), f, g))
        .isCloseTo(Math.hypot(0.7, 1), withinPercentage(0.2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"chebyshev", "legendre", "haar", "own"})
  void theReportedErrorIsWhatParsevalLeaves(String name) {
    Expansion expansion = named(name, 1, 3).expand(x -> x < 1.7 ? 0 : x, 11);
    double kept = Arrays.stream(expansion.coefficients()).map(c -> c * c).sum();
    assertThat(expansion.error())
        .isCloseTo(Math.sqrt((27 - 1.7 * 1.7 * 1.7) / 3 - kept), withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"chebyshev", "legendre", "haar", "own"})
  void aToleranceTakesTheFewestTermsThatMeetIt(String name) {
    Basis basis = named(name, 0, 2);
    DoubleUnaryOperator f = x -> Math.sin(5 * x);
    Expansion expansion = basis.expandWithin(f, 0.02);
    assertThat(expansion.error()).isLessThanOrEqualTo(0.02);
    assertThat(basis.expand(f, expansion.terms() - 1).error()).isGreaterThan(0.02);
  }

  @Property(tries = 20, seed = "3")
  void straightPiecesGetTheSameCoefficientsAsByQuadrature(@ForAll long seed) {
    UnitFunction f = RandomFunctions.next(new Random(seed));
    double[] edges = Quadrature.merge(f.breaks(), new Legendre().panels(20));
    Quadrature slow = Quadrature.of(f, edges);
    double[] expected = Legendre.moments(slow.nodes(), slow.masses(), 20);
    Arrays.setAll(expected, k -> expected[k] * Math.sqrt(2 * k + 1));
    assertThat(Basis.legendre(0, 1).terms(20).embed(f)).containsExactly(expected, within(1e-7));
  }

  @Test
  void coefficientsMatchTheirClosedForms() {
    assertThat(Basis.legendre(-1, 1).expandWithin(x -> x * x, 1e-12).coefficients())
        .containsExactly(new double[] {Math.sqrt(2) / 3, 0, Math.sqrt(8.0 / 45)}, within(1e-13));
    double fine = -Math.sqrt(2) / 16;
    assertThat(Basis.haar(0, 1).terms(4).embed(Curve.of(0, 1)))
        .containsExactly(new double[] {0.5, -0.25, fine, fine}, within(1e-15));
    DoubleUnaryOperator third =
        x -> Math.sqrt(2 / Math.PI) * (4 * x * x * x - 3 * x) / Math.pow(1 - x * x, 0.25);
    assertThat(Basis.chebyshev(-1, 1).terms(5).embed(third))
        .containsExactly(new double[] {0, 0, 0, 1, 0}, within(1e-3));
  }

  @Test
  void functionsOfDifferentLengthsAreWithinTwiceTheTolerance() {
    Embedding<DoubleUnaryOperator> embedding = Basis.legendre(0, Math.PI).within(1e-9);
    DoubleUnaryOperator slow = Math::sin;
    DoubleUnaryOperator fast = x -> Math.sin(40 * x);
    assertThat(embedding.embed(fast).length).isGreaterThan(4 * embedding.embed(slow).length);
    assertThat(embeddedDistance(embedding, slow, fast)).isCloseTo(Math.sqrt(Math.PI), within(2e-9));
  }

  @Test
  void mistakesAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Basis.haar(0, 1).expandWithin(x -> x, 1e-9))
        .withMessageContainingAll("out of reach", "4096 terms");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Basis.of(0, 1, k -> x -> Math.pow(x, k)))
        .withMessageContaining("elements 0 and 1 have the inner product 0.5");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Basis.legendre(-1, 1).expand(Math::log, 8))
        .withMessageContaining("NaN at -0.9");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Basis.chebyshev(1, 1))
        .withMessageContaining("interval");
  }
}
