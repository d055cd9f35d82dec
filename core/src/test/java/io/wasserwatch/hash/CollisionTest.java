package io.wasserwatch.hash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CollisionTest {
  private static final int HASHES = 20_000;

  /** Four standard errors of a rate near one half. */
  private static final double NOISE = 2 / Math.sqrt(HASHES);

  private static double rate(Hashes hashes, double[] a, double[] b) {
    long[] ofA = hashes.of(a);
    long[] ofB = hashes.of(b);
    return IntStream.range(0, ofA.length).filter(i -> ofA[i] == ofB[i]).count()
        / (double) ofA.length;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.25, 0.5, 1, 1.5, 1.9, 2})
  void stableHashesCollideAsPredicted(double p) {
    StableHash family = StableHash.of(p, 3);
    Hashes hashes = family.draw(HASHES, 1);
    double unit = Math.pow(1 + Math.pow(2, p) + Math.pow(0.5, p), 1 / p);
    for (double distance : new double[] {0.01, 0.3, 1, 3, 20}) {
      double step = distance / unit;
      double[] a = {step, -2 * step, 0.5 * step};
      assertThat(family.distance(a, new double[1])).isCloseTo(distance, withinPercentage(1e-9));
      assertThat(rate(hashes, a, new double[1]))
          .isCloseTo(family.collisionProbability(distance), within(NOISE));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.5, 1, 4, 100})
  void theClosedFormsAreThePapersIntegral(double c) {
    var integrator = new IterativeLegendreGaussIntegrator(16, 1e-12, 1e-14);
    Map<Double, RealDistribution> laws =
        Map.of(1.0, new CauchyDistribution(), 2.0, new NormalDistribution());
    laws.forEach(
        (p, law) -> {
          double expected =
              integrator.integrate(100_000, s -> 2 * law.density(s) * (1 - c * s), 0, 1 / c);
          assertThat(StableHash.of(p, 1).collisionProbability(c))
              .isCloseTo(expected, within(1e-10));
          assertThat(StableHash.of(p - 1e-9, 1).collisionProbability(c))
              .as("the numerical formula next to p = %s", p)
              .isCloseTo(expected, within(1e-7));
        });
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.5, 1.5, 2.5, Math.PI})
  void simHashCollidesByTheAngle(double angle) {
    double[] a = {7};
    double[] b = {1e-200 * Math.cos(angle), 0, 1e-200 * Math.sin(angle)};
    SimHash family = SimHash.of();
    assertThat(family.collisionProbability(family.distance(a, b)))
        .isCloseTo(1 - angle / Math.PI, within(1e-7));
    assertThat(rate(family.draw(HASHES, 2), a, b)).isCloseTo(1 - angle / Math.PI, within(NOISE));
  }

  @ParameterizedTest
  @EnumSource(InnerProductHash.class)
  void innerProductHashesCollideAsPredicted(InnerProductHash hash) {
    Hashes hashes = hash.family().draw(HASHES, 3);
    double before = 0;
    for (double[] stored : new double[][] {{-0.9, 0.1}, {0, 0}, {0.2, 0.9}, {0.6, 0}, {1, 0}}) {
      double predicted = hash.collisionProbability(stored[0], Math.hypot(stored[0], stored[1]));
      assertThat(rate(hashes, hash.stored(stored), hash.query(new double[] {5})))
          .isCloseTo(predicted, within(NOISE));
      assertThat(predicted).isGreaterThan(before);
      before = predicted;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 1.5, 2})
  void theoremOneHoldsAtBothEndsOfTheError(double p) {
    StableHash family = StableHash.of(p, 1);
    for (double c = 0.01; c < 100; c *= 2.5) {
      for (double share : new double[] {0, 0.001, 0.1, 0.5, 0.99, 1, 3}) {
        StableHash.Bounds bounds = family.collisionBounds(c, share * c);
        assertThat(bounds.lower())
            .isBetween(0.0, family.collisionProbability(c + share * c) + 1e-9);
        assertThat(bounds.upper())
            .isBetween(family.collisionProbability(Math.max(0, c - share * c)) - 1e-9, 1.0);
      }
    }
  }

  @Test
  void theLowerBoundAsPrintedIsNoBoundAndTheCorrectedOneIsClose() {
    StableHash family = StableHash.of(2, 1);
    double worst = family.collisionProbability(2.5);
    double printed =
        family.collisionProbability(2) - 0.5 * Math.sqrt(2 / Math.PI) / (2 * 2.5 * 2.5);
    assertThat(printed).isGreaterThan(worst);
    assertThat(family.collisionBounds(2, 0.5).lower()).isBetween(worst - 0.003, worst);
  }

  @Test
  void aSeedGivesTheBucketsThatStoredStateWasFiledUnder() {
    double[] vector = {1, -2, 3};
    assertThat(StableHash.of(0.5, 0.01).draw(3, 42).of(vector)).containsExactly(2649, -45829, 354);
    assertThat(StableHash.of(1, 0.01).draw(3, 42).of(vector)).containsExactly(167, -478, 262);
    assertThat(StableHash.of(2, 0.01).draw(3, 42).of(vector)).containsExactly(123, -187, 12);
  }

  @Test
  void coefficientsFollowFromTheirPlaceAndNotFromTheOrderOfRequests() {
    double[] brief = {1, 2};
    double[] lengthy = new Random(4).doubles(50).toArray();
    Hashes briefFirst = StableHash.of(1.5, 0.1).draw(32, 9);
    Hashes lengthyFirst = StableHash.of(1.5, 0.1).draw(64, 9);
    long[] ofBrief = briefFirst.of(brief);
    assertThat(lengthyFirst.of(lengthy)).startsWith(briefFirst.of(lengthy));
    assertThat(lengthyFirst.of(Arrays.copyOf(brief, 80))).startsWith(ofBrief);
  }
}
