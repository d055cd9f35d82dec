package io.wasserwatch.detect.copy;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CopyHashTest {
  private final Random random = new Random(1);

  private static List<Long> keys(CopyHash hash, double[] samples) {
    Window window =
        new Window(
            new Series("a", "", WindowSpec.RECORD),
            0,
            new Span(0, 0, samples.length),
            QuantileSketch.of(samples).quantiles());
    return hash.keys(new RecentWindows().next(window));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.9, 0.99, 0.9999})
  void theTablesAreTheFewestThatReachTheRecall(double recall) {
    // For a width of so many distances, the paper's integral is 1 − √(2/π) / 20 to nine digits.
    double inOneTable =
        Math.pow(1 - Math.sqrt(2 / Math.PI) * CopyHash.COPY_DISTANCE, CopyHash.HASHES_IN_KEY);
    int tables = new CopyHash("cells", recall).tables();
    assertThat(1 - Math.pow(1 - inOneTable, tables)).isGreaterThanOrEqualTo(recall);
    assertThat(1 - Math.pow(1 - inOneTable, tables - 1)).isLessThan(recall);
  }

  @ParameterizedTest
  @CsvSource({
    "cells,12",
    "cells,60",
    "cells,200",
    "cells,5000",
    "legendre,200",
    "haar,200",
    "sobol,200"
  })
  void noisyRescaledCopiesShareAKeyAndLikeSensorsSeldomDo(String embedding, int size) {
    CopyHash hash = new CopyHash(embedding, 0.99);
    Map<Long, Long> uses = new HashMap<>();
    int shared = 0;
    for (int i = 0; i < 300; i++) {
      double[] samples =
          DoubleStream.generate(() -> 101_325 + random.nextGaussian()).limit(size).toArray();
      List<Long> keys = keys(hash, samples);
      keys.forEach(key -> uses.merge(key, 1L, Long::sum));
      shared +=
          Collections.disjoint(
                  keys,
                  keys(
                      hash,
                      Arrays.stream(samples)
                          .map(v -> 3 * (v + 0.01 * random.nextGaussian()) - 7)
                          .toArray()))
              ? 0
              : 1;
    }
    double alike =
        uses.values().stream().mapToLong(count -> count * (count - 1) / 2).sum()
            / (300 * 299 / 2.0);
    assertThat(shared).isGreaterThan(embedding.equals("cells") ? 280 : 180);
    assertThat(alike).isLessThan(0.001);
  }
}
