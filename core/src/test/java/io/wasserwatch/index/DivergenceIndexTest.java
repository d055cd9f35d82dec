package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.hash.InnerProductHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DivergenceIndexTest {
  private static NormalDistribution normal(Random random) {
    return new NormalDistribution(null, 4 * random.nextDouble() - 2, 0.3 + random.nextDouble());
  }

  private static double closedForm(NormalDistribution p, NormalDistribution q) {
    double ratio = p.getStandardDeviation() / q.getStandardDeviation();
    double shift = (p.getMean() - q.getMean()) / q.getStandardDeviation();
    return (ratio * ratio + shift * shift - 1) / 2 - Math.log(ratio);
  }

  @ParameterizedTest
  @EnumSource(InnerProductHash.class)
  void findsTheGaussianThatTheClosedFormNames(InnerProductHash hash) {
    Random random = new Random(1);
    List<NormalDistribution> stored = Stream.generate(() -> normal(random)).limit(300).toList();
    DivergenceIndex<NormalDistribution> index = DivergenceIndex.on(-12, 12, hash, 0.999);
    stored.forEach(q -> index.add(q, q));
    for (int i = 0; i < 30; i++) {
      NormalDistribution p = normal(random);
      NormalDistribution best =
          Collections.min(stored, Comparator.comparingDouble(q -> closedForm(p, q)));
      Match<NormalDistribution> found = index.nearest(p, 1).get(0);
      assertThat(found.key()).isSameAs(best);
      assertThat(found.distance()).isCloseTo(closedForm(p, best), within(1e-9));
    }
  }

  /** exp(a · waves) for a random direction a: densities of one sharpness and many shapes. */
  private static DoubleUnaryOperator wavy(Random random) {
    double[] a = DoubleStream.generate(random::nextGaussian).limit(4).toArray();
    double scale = 2 / Math.sqrt(Arrays.stream(a).map(c -> c * c).sum());
    return x -> {
      double sin = Math.sin(x);
      double cos = Math.cos(x);
      return Math.exp(
          scale * (a[0] * sin + a[1] * cos + a[2] * 2 * sin * cos + a[3] * (2 * cos * cos - 1)));
    };
  }

  /** The trapezoid rule, which is all but exact for periodic functions. */
  private static double[] masses(DoubleUnaryOperator density) {
    double[] values =
        IntStream.range(0, 64).mapToDouble(i -> density.applyAsDouble(i * Math.PI / 32)).toArray();
    double total = Arrays.stream(values).sum();
    return Arrays.stream(values).map(value -> value / total).toArray();
  }

  @Test
  void hashingSkipsDensitiesAndKeepsItsRecall() {
    Random random = new Random(2);
    DivergenceIndex<Integer> index = DivergenceIndex.on(0, 2 * Math.PI, InnerProductHash.SIGN, 0.9);
    List<double[]> stored = new ArrayList<>();
    for (int key = 0; key < 1000; key++) {
      DoubleUnaryOperator q = wavy(random);
      index.add(key, q);
      stored.add(Arrays.stream(masses(q)).map(Math::log).toArray());
    }
    int found = 0;
    for (int query = 0; query < 50; query++) {
      DoubleUnaryOperator p = wavy(random);
      double[] masses = masses(p);
      List<Double> entropies =
          stored.stream()
              .map(log -> IntStream.range(0, 64).mapToDouble(i -> -masses[i] * log[i]).sum())
              .toList();
      found +=
          index.nearest(p, 1).get(0).key() == entropies.indexOf(Collections.min(entropies)) ? 1 : 0;
    }
    assertThat(found).isGreaterThanOrEqualTo(42);
    assertThat(index.measured()).isLessThan(50 * 1000 * 3 / 4);
  }

  @Test
  void densitiesAreScaledToOneAndTheQueryMayVanish() {
    DivergenceIndex<String> index = DivergenceIndex.on(0, 3);
    index.add("flat", x -> 7);
    index.add("rising", x -> x);
    List<Match<String>> nearest = index.nearest(x -> x < 1 ? 5 : 0, 2);
    assertThat(nearest).extracting(Match::key).containsExactly("flat", "rising");
    assertThat(nearest.get(0).distance()).isCloseTo(Math.log(3), within(1e-8));
    assertThat(nearest.get(1).distance()).isCloseTo(1 + Math.log(4.5), within(1e-8));
    assertThat(index.remove("flat")).isTrue();
    assertThat(index.nearest(x -> 1, 2)).extracting(Match::key).containsExactly("rising");
  }

  @Test
  void whatIsNoDensityIsRefused() {
    DivergenceIndex<String> index = DivergenceIndex.on(0, 3);
    assertThatThrownBy(() -> index.add("a", new UniformRealDistribution(0, 1)))
        .hasMessageContaining("must be positive");
    assertThatThrownBy(() -> index.nearest(x -> 0, 1)).hasMessageContaining("no mass");
    assertThatThrownBy(() -> index.nearest(x -> x - 1, 1)).hasMessageContaining("cannot be -");
    assertThat(index.size()).isZero();
  }
}
