package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatchRuleTest {
  @Property(seed = "1", tries = 3000)
  void twoCurvesAtTheRadiusMatch(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 1, max = 2) double p,
      @ForAll boolean relative,
      @ForAll @IntRange(min = -90, max = 90) int exponent) {
    Random random = new Random(seed);
    Metric metric = Metric.lp(p);
    double scale = Math.pow(10, exponent + random.nextDouble());
    double share = new double[] {0.001, 0.05, 0.5, 5}[random.nextInt(4)];
    double[] y = Fleet.normal(random, 6, random.nextBoolean() ? 0 : 1e6 * scale, scale);
    Curve curve = Curve.of(y);
    // Stretching moves the spread furthest; any other direction moves the means.
    double[] way =
        random.nextBoolean()
            ? Arrays.stream(y).map(v -> v - curve.mean()).toArray()
            : Fleet.normal(random, 6, 2 * random.nextGaussian(), 1);
    MatchRule rule =
        Fleet.rule(metric, new Radius(relative ? share : share * scale, relative), 1, 0);
    double radius = share * (relative ? curve.spread(p) : scale);
    Curve other;
    double stride = (1 - 1e-6) * radius / metric.distance(Curve.of(way), Curve.of(0, 0));
    do {
      double length = stride;
      other = Curve.of(IntStream.range(0, 6).mapToDouble(i -> y[i] + length * way[i]).toArray());
      stride *= 0.99;
    } while (metric.distance(curve, other)
        > Math.min(radius, relative ? share * other.spread(p) : radius));
    assertMatch(curve, other, rule);
  }

  @Property(seed = "4", tries = 3000)
  void twoDistributionsAtTheRadiusMatch(
      @ForAll long seed,
      @ForAll boolean relative,
      @ForAll @IntRange(min = -90, max = 90) int exponent) {
    Random random = new Random(seed);
    double spread = Math.pow(10, exponent + random.nextDouble());
    double share = new double[] {1e-6, 0.001, 0.05, 0.5, 5, 1000}[random.nextInt(6)];
    double mean = spread * (random.nextBoolean() ? 1 : 1000) * random.nextGaussian();
    // Of one shape, so that W2 is the distance in the plane; the second has the larger spread.
    double angle = Math.PI * random.nextDouble();
    double step = (1 - 1e-5) * share * spread;
    MatchRule rule =
        Fleet.rule(Fleet.W2, new Radius(relative ? share : share * spread, relative), 1, 0);
    assertMatch(
        even(mean, spread),
        even(mean + step * Math.cos(angle), spread + step * Math.sin(angle)),
        rule);
  }

  private static void assertMatch(UnitFunction one, UnitFunction other, MatchRule rule) {
    Fleet fleet = new Fleet(rule);
    fleet.add(Fleet.window("a", 0, one));
    fleet.add(Fleet.window("b", 0, other));
    assertThat(fleet.alerts()).hasSize(1);
  }

  private static QuantileFunction even(double mean, double spread) {
    double[] samples =
        IntStream.rangeClosed(-2, 2).mapToDouble(i -> mean + i * spread / Math.sqrt(2)).toArray();
    return QuantileFunction.of(samples);
  }

  @Test
  void aRadiusFarBelowTheValuesStillFindsACopy() {
    QuantileFunction wide = QuantileFunction.of(1e100, -1e100);
    assertMatch(wide, wide, Fleet.rule(Fleet.W2, new Radius(1e-300, false), 1, 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void aRadiusThatIsNoPositiveNumberIsRefused(double value) {
    assertThatIllegalArgumentException().isThrownBy(() -> new Radius(value, false));
  }

  @Property(seed = "3", tries = 300)
  void windowsWithinTheHorizonAreInEachOthersSlots(
      @ForAll int time, @ForAll @IntRange(max = 1000) int horizon) {
    MatchRule rule = Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 1, horizon);
    long slot = rule.slotOf(time);
    assertThat(rule.slotsAround(slot))
        .contains(rule.slotOf((long) time - horizon), rule.slotOf((long) time + horizon));
    assertThat(slot + rule.reach()).isGreaterThanOrEqualTo((long) time + horizon);
  }
}
