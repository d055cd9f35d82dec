package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChanceTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @CsvSource({"normal,1", "normal,2", "uniform,2", "rounded,2", "peaks,2"})
  void theDistanceByChanceIsAboutThatOfIndependentSamples(String shape, double p) {
    DoubleSupplier sample = shape(shape);
    double estimated = 0;
    double measured = 0;
    for (int i = 0; i < 100; i++) {
      QuantileFunction one =
          QuantileFunction.of(DoubleStream.generate(sample).limit(1000).toArray());
      QuantileFunction other =
          QuantileFunction.of(DoubleStream.generate(sample).limit(500).toArray());
      estimated += Chance.distance(one, 1000, 500, p);
      measured += Metric.wasserstein(p).distance(one, other);
    }
    assertThat(estimated / measured).isBetween(0.75, 1.35);
  }

  @Test
  void independentSensorsAreMarkedAsChanceAndACopyIsNot() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 2, 0));
    for (int minute = 0; minute < 6; minute++) {
      fleet.add("a", minute, Fleet.normal(random, 5000, 0, 1));
      fleet.add("b", minute, Fleet.normal(random, 5000, 0, 1));
      double[] feed = Fleet.normal(random, 5000, 9, 1);
      fleet.add("c", minute, feed);
      fleet.add("d", minute, Arrays.stream(feed).map(v -> v + 0.001).toArray());
    }
    assertThat(fleet.alerts())
        .filteredOn(alert -> alert.status() == Alert.Status.FIRING)
        .extracting(
            Alert::stream,
            alert -> alert.evidence().detail() instanceof Detail.Likeness it && it.couldBeChance(),
            alert -> alert.summary().endsWith("use --radius auto, or groups"))
        .containsExactly(tuple("b", true, true), tuple("d", false, false));
  }

  private DoubleSupplier shape(String name) {
    return switch (name) {
      case "normal" -> random::nextGaussian;
      case "uniform" -> random::nextDouble;

      case "rounded" -> () -> Math.rint(3 * random.nextGaussian());
      default -> () -> random.nextGaussian() + 10 * random.nextInt(2);
    };
  }

  @Test
  void underAWideRadiusACopyGoesBeforeEveryChanceMatch() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, new Radius(0.2, true), 2, 0));
    for (int minute = 0; minute < 2; minute++) {
      double[] samples = {};
      for (int i = 100; i < 400; i++) {
        samples = Fleet.normal(random, 2_000, 0, 1);
        fleet.add("s" + i, minute, samples);
      }
      fleet.add(
          "z", minute, Arrays.stream(samples).map(v -> v + 0.01 * random.nextGaussian()).toArray());
    }
    assertThat(fleet.alerts())
        .hasSize(300)
        .extracting(Alert::stream, Alert::match)
        .endsWith(tuple("z", "s399"));
  }

  @Test
  void aDelayedCopySaysWhenEachSideHadTheData() {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 1, 5 * Fleet.MINUTE));
    double[] feed = Fleet.normal(random, 100, 0, 1);
    fleet.add("a", 1, feed);
    fleet.add("b", 4, feed);
    assertThat(fleet.alerts())
        .extracting(Alert::summary)
        .containsExactly(
            "looks the same as a: identical; this stream had the data at 1970-01-01 00:04, and a at 1970-01-01 00:01");
  }
}
