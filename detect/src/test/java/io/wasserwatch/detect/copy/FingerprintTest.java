package io.wasserwatch.detect.copy;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FingerprintTest {
  private final Random random = new Random(1);

  private static List<Long> buckets(UnitFunction function, int samples) {
    Window window =
        new Window(new Series("a", "", WindowSpec.RECORD), 0, new Span(0, 0, samples), function);
    return Fingerprint.of(window, function).buckets(function instanceof Curve);
  }

  private static List<Long> buckets(double[] samples) {
    return buckets(QuantileSketch.of(samples).quantiles(), samples.length);
  }

  /** Consumers store these keys, so every later release must give them. */
  @Test
  void theKeysArePinned() {
    assertThat(buckets(IntStream.range(0, 100).mapToDouble(i -> 20 + i * i / 1000.0).toArray()))
        .map(Long::toHexString)
        .containsExactly(
            "767a9fa4e4e28a94", "5c806e4d476c6a88", "e0927983d9814389", "fe9372f5917ac161");
    assertThat(buckets(Curve.of(0, 2.2, 7.9, 3.1, 0.3), 5))
        .map(Long::toHexString)
        .containsExactly(
            "edeb11dd475f34fc",
            "e66db08ca03e6762",
            "74a7127a76a71db6",
            "fea30ba2f7e9fd49",
            "10dcae10354de045",
            "8b6f242608e71b90",
            "54623298bf82649f",
            "4619284eb1748c45");
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 60, 200, 5_000})
  void noisyCopiesShareAKeyAndLikeSensorsDoNot(int size) {
    Map<Long, Integer> uses = new HashMap<>();
    int shared = 0;
    for (int i = 0; i < 300; i++) {
      double[] samples =
          DoubleStream.generate(() -> 101_325 + random.nextGaussian()).limit(size).toArray();
      List<Long> keys = buckets(samples);
      assertThat(keys).hasSizeBetween(4, 16).allSatisfy(key -> uses.merge(key, 1, Integer::sum));
      shared +=
          Collections.disjoint(
                  keys,
                  buckets(
                      Arrays.stream(samples).map(v -> v + 0.01 * random.nextGaussian()).toArray()))
              ? 0
              : 1;
    }
    assertThat(shared).isGreaterThan(280);
    assertThat(uses.values().stream().filter(count -> count > 1).count()).isLessThan(20);
  }

  @Test
  void aCurveSharesAKeyWithItselfOnOtherPoints() {
    IntFunction<List<Long>> pulse =
        points ->
            buckets(
                Curve.of(
                    IntStream.rangeClosed(0, points)
                        .mapToDouble(i -> Math.sin(5.0 * i / points))
                        .toArray()),
                points + 1);
    assertThat(pulse.apply(100)).containsAnyElementsOf(pulse.apply(377));
  }
}
