package io.wasserwatch.detect.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.bytes.Reread;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.Detail;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayDetectorTest {
  private static final long MINUTE = 60_000;
  private static final ReplayRule RULE =
      new ReplayRule(Metric.wasserstein(2), 2, 256, Long.MAX_VALUE);

  private final Random random = new Random(3);
  private final List<double[]> windows = new ArrayList<>();

  private void add(int count, int size, DoubleSupplier sample) {
    for (int i = 0; i < count; i++) {
      windows.add(DoubleStream.generate(sample).limit(size).toArray());
    }
  }

  private List<Alert> alerts(ReplayRule rule) {
    boolean curves = !rule.metric().isWasserstein();
    Series series = new Series("a", "", curves ? WindowSpec.CURVE : WindowSpec.RECORD);
    List<Alert> alerts = new ArrayList<>();
    ReplayDetector detector = new ReplayDetector();
    for (int i = 0; i < windows.size(); i++) {
      double[] values = windows.get(i);
      UnitFunction function = curves ? Curve.of(values) : QuantileFunction.of(values);
      Span span = new Span(i * MINUTE, i * MINUTE, values.length);
      detector.observe(new Window(series, i, span, function), rule, alerts::add);
      if (i < 100) {
        detector = Reread.versioned(detector, ReplayDetector::writeTo, ReplayDetector::readFrom);
      }
    }
    assertThat(Reread.bytes(detector, ReplayDetector::writeTo).length)
        .isLessThan(200 * rule.windows() + 1000);
    return alerts;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.005})
  void aLoopFiresOnceAndNamesTheOriginal(double noise) {
    add(40, 200, () -> 101_325 + random.nextGaussian());
    for (int i = 0; i < 15; i++) {
      windows.add(
          Arrays.stream(windows.get(10 + i % 5))
              .map(v -> v + noise * random.nextGaussian())
              .toArray());
    }
    add(5, 200, () -> 101_325 + random.nextGaussian());
    List<Alert> alerts = alerts(RULE);
    assertThat(alerts)
        .extracting(Alert::status, Alert::time)
        .containsExactly(
            tuple(Alert.Status.FIRING, 41 * MINUTE), tuple(Alert.Status.DIVERGED, 56 * MINUTE));
    assertThat(alerts.get(0).evidence().detail())
        .isEqualTo(new Detail.Repeat(new Span(11 * MINUTE, 11 * MINUTE, 200)));
  }

  @Test
  void aSlideFindsALagThatIsNoWholeWindow() {
    double[] samples = DoubleStream.generate(random::nextGaussian).limit(6000).toArray();
    System.arraycopy(samples, 1030, samples, 5000, 1000);
    Series series = new Series("a", "", new WindowSpec(WindowSpec.Unit.COUNT, 100, 10));
    List<Alert> alerts = new ArrayList<>();
    ReplayDetector detector = new ReplayDetector();
    for (int from = 0; from + 100 <= samples.length; from += 10) {
      QuantileFunction function =
          QuantileFunction.of(Arrays.copyOfRange(samples, from, from + 100));
      detector.observe(
          new Window(series, from / 10, new Span(from, from + 99, 100), function),
          RULE,
          alerts::add);
    }
    assertThat(alerts)
        .extracting(alert -> alert.evidence().detail())
        .containsExactly(new Detail.Repeat(new Span(1130, 1229, 100)));
  }

  @Test
  void aFrozenBufferIsAReplay() {
    add(20, 50, random::nextGaussian);
    windows.addAll(Collections.nCopies(10, windows.get(19)));
    assertThat(alerts(RULE)).extracting(Alert::time).containsExactly(21 * MINUTE);
  }

  @Test
  void nothingBeyondTheLookBackIsFound() {
    add(40, 50, random::nextGaussian);
    windows.addAll(List.copyOf(windows.subList(10, 15)));
    assertThat(alerts(new ReplayRule(RULE.metric(), 2, 30, Long.MAX_VALUE))).hasSize(1);
    assertThat(alerts(new ReplayRule(RULE.metric(), 2, 29, Long.MAX_VALUE))).isEmpty();
    assertThat(alerts(new ReplayRule(RULE.metric(), 2, 256, 29 * MINUTE))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 20, 60, 1000})
  void steadyRoundedCalmerIdleAndStuckSensorsNeverFire(int size) {
    add(400, size, random::nextGaussian);
    add(400, size, () -> Math.rint(1.2 * random.nextGaussian()));
    add(100, size, () -> 1e-3 * random.nextGaussian());
    add(100, size, () -> random.nextInt(2));
    add(100, size, () -> 7);
    assertThat(alerts(RULE)).isEmpty();
  }

  @Test
  void aSignalThatAlwaysRepeatedItselfIsNoReplay() {
    add(3, 60, random::nextGaussian);
    for (int i = 0; i < 60; i++) {
      windows.add(windows.get(i % 3));
    }
    assertThat(alerts(RULE)).isEmpty();
  }

  @Test
  void ofAPressThatRepeatsWellOnlyACopiedCurveFires() {
    for (int i = 0; i < 300; i++) {
      double force = 100 + random.nextGaussian();
      windows.add(
          IntStream.range(0, 200)
              .mapToDouble(x -> force * Math.sin(x / 64.0) + 0.1 * random.nextGaussian())
              .toArray());
    }
    windows.add(windows.get(250));
    assertThat(alerts(new ReplayRule(Metric.lp(2), 1, 256, Long.MAX_VALUE)))
        .extracting(Alert::time)
        .containsExactly(300 * MINUTE);
  }
}
