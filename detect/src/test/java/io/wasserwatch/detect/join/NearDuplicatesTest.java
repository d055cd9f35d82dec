package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the whole chain finds, against all pairs or planted copies. */
class NearDuplicatesTest {
  private final Random random = new Random(1);
  private final Fleet defaults =
      new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 2, 5 * Fleet.MINUTE));

  static Stream<Arguments> rules() {
    return Stream.of(
        Arguments.of(Metric.wasserstein(1), new Radius(0.3, false)),
        Arguments.of(Metric.wasserstein(1.5), new Radius(0.2, true)),
        Arguments.of(Fleet.W2, new Radius(0.3, false)),
        Arguments.of(Fleet.W2, new Radius(0.25, true)),
        Arguments.of(Metric.lp(0.5), new Radius(0.3, false)),
        Arguments.of(Metric.lp(2), new Radius(0.4, false)),
        Arguments.of(Metric.cosine(), new Radius(0.01, false)));
  }

  @ParameterizedTest
  @MethodSource("rules")
  void itFindsWhatAllPairsFinds(Metric metric, Radius radius) {
    Fleet fleet = new Fleet(Fleet.rule(metric, radius, 1, 0));
    NavigableMap<String, UnitFunction> functions = new TreeMap<>();
    for (int i = 0; i < 500; i++) {
      double[] values =
          Fleet.normal(random, metric.isWasserstein() ? 12 : 6, 3 * random.nextDouble(), 1);
      functions.put(
          "s" + i, metric.isWasserstein() ? QuantileFunction.of(values) : Curve.of(values));
      fleet.add(Fleet.window("s" + i, 0, functions.get("s" + i)));
    }
    ToDoubleBiFunction<UnitFunction, UnitFunction> threshold =
        (f, g) ->
            radius.value()
                * (radius.relative() ? Math.min(f.spread(metric.p()), g.spread(metric.p())) : 1);
    Set<String> due = new HashSet<>();
    functions.forEach(
        (name, f) -> {
          if (functions.headMap(name).values().stream()
              .anyMatch(g -> metric.distance(f, g) <= threshold.applyAsDouble(f, g))) {
            due.add(name);
          }
        });
    List<Alert> alerts = fleet.alerts();
    assertThat(due).hasSizeBetween(30, 470);
    assertThat(alerts).map(Alert::stream).doesNotHaveDuplicates().isSubsetOf(due);
    assertThat((double) alerts.size() / due.size()).isGreaterThanOrEqualTo(0.98);
    for (Alert alert : alerts) {
      UnitFunction f = functions.get(alert.stream());
      UnitFunction g = functions.get(alert.match());
      assertThat(alert.match()).isLessThan(alert.stream());
      assertThat(alert.evidence().distance())
          .isEqualTo(metric.distance(f, g))
          .isLessThanOrEqualTo(alert.evidence().threshold());
      assertThat(alert.evidence().threshold())
          .isCloseTo(threshold.applyAsDouble(f, g), within(1e-12));
    }
  }

  @Test
  void copiesAreFoundInSevenUnitsAndIdleSensorsAreNot() {
    for (int minute = 0; minute < 4; minute++) {
      for (int i = 0; i < 350; i++) {
        double unit = Math.pow(10, i % 7 - 2);
        double[] samples = Fleet.normal(random, 200, 50 * unit, unit);
        defaults.add("unit" + i, minute, samples);
        if (i % 10 == 0) {
          defaults.add("zunit" + i, minute, noisy(samples, 0.02 * unit));
          defaults.add("idle" + i, minute, new double[200]);
          defaults.add("switch" + i, minute, random.ints(200, 0, 2).asDoubleStream().toArray());
        }
      }
    }
    assertThat(defaults.alerts())
        .hasSize(35)
        .allMatch(alert -> alert.stream().equals("z" + alert.match()));
  }

  @Test
  void chanceMatchesInADenseFleetDoNotHideTrueCopies() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 2, 0));
    for (int minute = 0; minute < 2; minute++) {
      for (int i = 100; i < 400; i++) {
        double[] samples = random.doubles(400).toArray();
        fleet.add("s" + i, minute, samples);
        if (i >= 350) {
          fleet.add("zs" + i, minute, noisy(samples, 0.002));
        }
      }
    }
    List<Alert> alerts = fleet.alerts();
    assertThat(alerts).filteredOn(alert -> alert.stream().startsWith("s")).isNotEmpty();
    assertThat(alerts)
        .filteredOn(alert -> alert.stream().equals("z" + alert.match()))
        .hasSizeGreaterThanOrEqualTo(48);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.015, 0.02})
  void aCrowdOfCopiesGivesOneAlertForEach(double noise) {
    double[] feed = Fleet.normal(random, 20, 0, 1);
    for (int i = 0; i < 1000; i++) {
      double[] copy = noisy(feed, noise);
      defaults.add("c" + i, 0, copy);
      defaults.add("c" + i, 1, copy);
    }
    List<Alert> alerts = defaults.alerts();
    assertThat(alerts).map(Alert::stream).doesNotHaveDuplicates().hasSize(999);
    assertThat(alerts).allMatch(alert -> noise > 0.001 || "c0".equals(alert.match()));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 200_000})
  void aShuffledCopyMatchesAtAnySize(int size) {
    for (int minute = 0; minute < 2; minute++) {
      double[] samples = Arrays.stream(Fleet.normal(random, size, 0, 1)).map(Math::exp).toArray();
      defaults.add("a", minute, samples);
      defaults.add("b", minute, Arrays.stream(samples).map(v -> v + 1).toArray());
      defaults.add(
          "c", minute, IntStream.range(0, size).mapToDouble(i -> samples[i * 7 % size]).toArray());
      defaults.add("d", minute, Arrays.stream(samples).sorted().toArray());
    }
    assertThat(defaults.alerts())
        .extracting(Alert::stream, Alert::match)
        .containsExactly(tuple("c", "a"), tuple("d", "a"));
  }

  @Test
  void windowsMatchUpToTheHorizonInBothDirections() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 1, 5 * Fleet.MINUTE));
    for (int delay : new int[] {-6, -5, 5, 6}) {
      fleet.add("a" + delay, 10, 1, 2, 3, 4, 100 + 20 * delay * delay * delay);
      fleet.add("b" + delay, 10 + delay, 1, 2, 3, 4, 100 + 20 * delay * delay * delay);
    }
    assertThat(fleet.alerts()).map(Alert::stream).containsExactly("b-5", "b5");
  }

  private double[] noisy(double[] samples, double noise) {
    return Arrays.stream(samples).map(v -> v + noise * random.nextGaussian()).toArray();
  }
}
