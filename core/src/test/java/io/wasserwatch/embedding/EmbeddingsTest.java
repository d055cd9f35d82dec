package io.wasserwatch.embedding;

import static io.wasserwatch.embedding.RandomFunctions.embeddedDistance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EmbeddingsTest {
  @Property(tries = 300, seed = "1")
  void cellsNeverStretch(@ForAll long seed, @ForAll @DoubleRange(min = 1, max = 2) double p) {
    Random random = new Random(seed);
    UnitFunction f = RandomFunctions.next(random);
    UnitFunction g = RandomFunctions.next(random);
    int count = 1 + random.nextInt(100);
    for (Cells cells : List.of(Cells.even(count, p), Cells.cosineSpaced(count, p))) {
      assertThat(embeddedDistance(cells, f, g))
          .isLessThanOrEqualTo(Metric.lp(p).distance(f, g) * (1 + 1e-12));
    }
  }

  @Property(tries = 200, seed = "2")
  void basesNeverStretch(@ForAll long seed) {
    Random random = new Random(seed);
    UnitFunction f = RandomFunctions.next(random);
    UnitFunction g = RandomFunctions.next(random);
    for (String word : List.of("chebyshev", "legendre", "haar")) {
      Embedding<? super UnitFunction> embedding = Embeddings.named(word, Metric.lp(2));
      assertThat(embedding.neverStretches()).isTrue();
      assertThat(embeddedDistance(embedding, f, g))
          .isLessThanOrEqualTo(Metric.lp(2).distance(f, g) * (1 + 1e-7));
    }
  }

  @Test
  void belowOneCellsDoNotBlowUpASpikeButPromiseNothing() {
    UnitFunction flat = Curve.of(0, 0);
    UnitFunction spike = Curve.of(new double[] {0, 0.001, 1}, new double[] {1, 0, 0});
    Cells cells = Cells.even(64, 0.5);
    assertThat(embeddedDistance(cells, flat, spike))
        .isLessThan(Metric.lp(0.5).distance(flat, spike));
    assertThat(cells.neverStretches()).isFalse();
  }

  @ParameterizedTest
  @MethodSource("io.wasserwatch.embedding.Embeddings#names")
  void aShiftOfLevelKeepsItsSizeEvenFarFromZero(String word) {
    UnitFunction f = QuantileFunction.of(101_325, 101_327, 101_330);
    UnitFunction g = QuantileFunction.of(101_325.5, 101_327.5, 101_330.5);
    assertThat(embeddedDistance(Embeddings.named(word, Metric.wasserstein(2)), f, g))
        .isCloseTo(0.5, within(1e-4));
  }

  @Test
  void aBasisIsRefusedUnlessPIsTwo() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Embeddings.named("haar", Metric.wasserstein(1.5)))
        .withMessageContainingAll("haar", "w1.5", "p = 2", "cells", "w2");
  }

  @Test
  void anUnknownWordIsAnsweredWithTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Embeddings.named("fourier", Metric.cosine()))
        .withMessageContainingAll(
            "'fourier'", "cells, chebyshev, legendre, haar, monte-carlo, sobol");
  }
}
