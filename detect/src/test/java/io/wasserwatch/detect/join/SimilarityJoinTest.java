package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the join against every pair's exact distance. */
class SimilarityJoinTest {
  @ParameterizedTest
  @CsvSource({
    "2, true, 60, 0", "2, true, 1500, 0", "2, true, 3000, 0", "2, false, 1500, 0",
    "2, true, 1500, 1e7", "1, true, 1500, 0", "1.5, false, 600, 0", "1, true, 1500, 1e7"
  })
  void theStreamsWithAnAlertAreThoseThatMatchAnEarlierName(
      double p, boolean relative, int size, double level) {
    MatchRule rule = Fleet.rule(Metric.wasserstein(p), new Radius(0.05, relative), 1, 0);
    List<Window> windows = fleet(new Random(size), size, level);
    Set<String> expected =
        matching(windows.stream().map(one -> EmbeddedWindow.of(one, rule.metric())).toList(), rule);
    assertThat(expected).hasSizeBetween(size / 40, size / 2);
    Fleet fleet = new Fleet(rule);
    windows.forEach(fleet::add);
    assertThat(fleet.alerts().stream().map(Alert::stream).collect(Collectors.toSet()))
        .isEqualTo(expected);
  }

  @Test
  void aCrowdCostsAFewDistancesForEachMember() {
    Fleet crowd = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 1, 0));
    IntStream.range(0, 1000).forEach(i -> crowd.add(window("s" + i, 1, 2, 3, 4, 5)));
    assertThat(crowd.alerts()).map(Alert::match).hasSize(999).containsOnly("s0");
    assertThat(crowd.measured).isLessThan(2_000);
  }

  @Test
  void aWindowThatComesTwiceCountsOnce() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 2, 0));
    List.of("a", "b", "b").forEach(stream -> fleet.add(window(stream, 1, 2, 3, 4, 5)));
    assertThat(fleet.alerts()).isEmpty();
  }

  /** Windows of one mean and spread, nearly. Every fifth is about a radius from the one before. */
  private static List<Window> fleet(Random random, int size, double level) {
    List<Window> fleet = new ArrayList<>();
    double[] samples = {};
    for (int i = 0; i < size; i++) {
      if (i % 5 == 4) {
        double shift = 0.03 * random.nextGaussian();
        double stretch = 1 + 0.03 * random.nextGaussian();
        samples =
            Arrays.stream(samples)
                .map(x -> level + (x - level) * stretch + shift + 0.02 * random.nextGaussian())
                .toArray();
      } else {
        UnitFunction drawn = QuantileFunction.of(Fleet.normal(random, 24, 0, 1));
        double mean = level + 0.02 * random.nextGaussian();
        double scale = (1 + 0.02 * random.nextGaussian()) / drawn.spread(2);
        samples = new double[24];
        Arrays.setAll(
            samples, k -> mean + scale * (drawn.applyAsDouble((k + 0.5) / 24) - drawn.mean()));
      }
      fleet.add(window("s" + i, samples));
    }
    return fleet;
  }

  private static Set<String> matching(List<EmbeddedWindow> fleet, MatchRule rule) {
    Set<String> matching = new HashSet<>();
    for (int i = 0; i < fleet.size(); i++) {
      EmbeddedWindow one = fleet.get(i);
      for (EmbeddedWindow other : fleet.subList(0, i)) {
        if (rule.metric().norm(one.function(), other.function()) <= rule.threshold(one, other)) {
          matching.add(Collections.max(List.of(one.stream(), other.stream())));
        }
      }
    }
    return matching;
  }

  private static Window window(String stream, double... samples) {
    return Fleet.window(stream, 0, QuantileFunction.of(samples));
  }
}
