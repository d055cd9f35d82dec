package io.wasserwatch.detect.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutlierDetectorTest {
  private static final Metric W2 = Metric.wasserstein(2);

  private final Random random = new Random(4);
  private final Group group = new Group(W2);

  private QuantileFunction normal(int size, double mean, double spread) {
    return QuantileFunction.of(
        DoubleStream.generate(() -> mean + spread * random.nextGaussian()).limit(size).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200, 2000})
  void aStreamThatLeavesFiresAndRecoversWhenItIsBack(int size) {
    group.run(30, 6, s -> normal(size, 50, 1));
    group.run(5, 6, s -> normal(size, s == 2 ? 53 : 50, 1));
    group.run(5, 6, s -> normal(size, 50, 1));
    assertThat(group.alerts)
        .extracting(Alert::stream, Alert::status, alert -> alert.time() / Group.MINUTE)
        .containsExactly(
            tuple("s2", Alert.Status.FIRING, 33L), tuple("s2", Alert.Status.RECOVERED, 37L));
  }

  @Test
  void theDistanceIsTheExactOneToTheNearestStream() {
    group.run(20, 50, s -> normal(100, 0, 1));
    List<QuantileFunction> last =
        IntStream.range(0, 50).mapToObj(s -> normal(100, 0, s == 0 ? 4 : 1)).toList();
    group.run(3, 50, last::get);
    double nearest =
        last.stream()
            .skip(1)
            .mapToDouble(other -> W2.distance(last.get(0), other))
            .min()
            .orElseThrow();
    assertThat(group.alerts)
        .extracting(alert -> alert.evidence().distance())
        .containsExactly(nearest);
  }

  @Test
  void changesThatTheGroupMakesTogetherAreNoOutlierButStayingBehindIs() {
    group.run(20, 8, s -> normal(100, 0, 1));
    group.run(5, 8, s -> normal(100, 40, 1));
    group.run(5, 8, s -> normal(100, 40, 30));
    group.run(5, 8, s -> normal(10, 40, 1));
    group.run(5, 8, s -> normal(100, 0, 0));
    assertThat(group.alerts).isEmpty();
    group.run(5, 8, s -> normal(100, s == 3 ? 0 : 9, s == 3 ? 0 : 1));
    assertThat(group.alerts).extracting(Alert::stream).containsExactly("s3");
  }

  @Test
  void theFirstWindowAfterTheWarmUpIsJudged() {
    group.run(8, 4, s -> normal(100, 0, 1));
    group.run(3, 4, s -> normal(100, s == 0 ? 5 : 0, 1));
    assertThat(group.alerts).extracting(Alert::stream).containsExactly("s0");
  }

  @Test
  void missedHashesRaiseNothing() {
    group.run(20, 8, s -> normal(100, 0, 1));
    group.blind = true;
    group.run(10, 8, s -> normal(100, 0, 1));
    assertThat(group.sweeps).isEqualTo(80);
    assertThat(group.alerts).isEmpty();
  }

  @Test
  void aStreamThatWasAlwaysAloneOrWhoseNeighboursStopIsNoOutlier() {
    group.run(20, 5, s -> normal(100, s == 0 ? 100 : 0, 1));
    group.run(10, 5, s -> normal(100, s == 0 ? 200 : 0, 1));
    group.run(10, 2, s -> normal(100, s == 0 ? 200 : 0, 1));
    assertThat(group.alerts).isEmpty();
  }

  @Test
  void aSlowCreepIsFoundAndItsEndIsAccepted() {
    group.run(40, 6, s -> normal(200, 0, 1));
    for (int minute = 0; minute < 300; minute++) {
      double crept = 0.01 * minute;
      group.run(1, 6, s -> normal(200, s == 1 ? crept : 0, 1));
    }
    assertThat(group.alerts).extracting(Alert::stream).containsOnly("s1");
    assertThat(group.alerts.get(0).evidence().distance()).isLessThan(1);
    assertThat(group.alerts.get(group.alerts.size() - 1).status())
        .isEqualTo(Alert.Status.REBASELINED);
  }

  @ParameterizedTest
  @CsvSource({"0, 24", "10, 24", "90, 90"})
  void aNewPlaceIsAcceptedOnceBothTheWindowsAndTheTimeHavePassed(int minutes, int lasted) {
    Group timed = new Group(Metric.wasserstein(2), minutes * Group.MINUTE);
    timed.run(40, 6, s -> normal(200, 0, 1));
    timed.run(100, 6, s -> normal(200, s == 1 ? 5 : 0, 1));
    assertThat(timed.alerts)
        .extracting(Alert::status, alert -> alert.time() / Group.MINUTE)
        .containsExactly(
            tuple(Alert.Status.FIRING, 43L), tuple(Alert.Status.REBASELINED, 41L + lasted));
  }

  @Test
  void skewedAndRoundedSensorsRaiseNothing() {
    group.run(
        200,
        20,
        s ->
            QuantileFunction.of(
                DoubleStream.generate(
                        () ->
                            s < 10
                                ? Math.exp(random.nextGaussian())
                                : 100 + Math.rint(random.nextGaussian()))
                    .limit(60)
                    .toArray()));
    assertThat(group.alerts).isEmpty();
  }

  @Test
  void aCrowdIsNeverGatheredAndOnlyItsStrayIsSweptFor() {
    group.run(10, 2000, s -> normal(30, 0, 1));
    group.run(3, 2000, s -> normal(30, s == 1234 ? 5 : 0, 1));
    assertThat(group.alerts).extracting(Alert::stream).containsExactly("s1234");
    assertThat(group.largestKey).isLessThanOrEqualTo(1_000);
    assertThat(group.sweeps).isLessThan(20);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 2})
  void aCurveWithADentLeavesItsNeighbours(double p) {
    Group presses = new Group(Metric.lp(p));
    for (double dent : new double[] {0, 0.3}) {
      presses.run(
          12,
          5,
          s ->
              Curve.of(
                  IntStream.range(0, 100)
                      .mapToDouble(
                          x ->
                              Math.sin(x / 32.0)
                                  + 0.01 * random.nextGaussian()
                                  - (s == 4 && x > 50 ? dent : 0))
                      .toArray()));
    }
    assertThat(presses.alerts).extracting(Alert::stream).containsExactly("s4");
  }
}
