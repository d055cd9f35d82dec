package io.wasserwatch.detect.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.migration.StateFormat;
import io.wasserwatch.detect.migration.Stored;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.IOException;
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

  private static final CopyRule RULE = Search.rule(Metric.wasserstein(2), 2, 0, 256, 0);

  private final Random random = new Random(3);
  private final List<double[]> windows = new ArrayList<>();

  @Test
  void aRepeatOfAnotherStreamsPastNamesItAndALiveCopyIsANearDuplicate() {
    add(50 * 100, 60, random::nextGaussian);
    Search steps = new Search(RULE);
    for (int minute = 0; minute < 100; minute++) {
      for (int stream = 0; stream < 50; stream++) {
        // From minute 80, s7 repeats what s3 had an hour before. All along, s9 is a live copy of
        // s8.
        int source =
            stream == 7 && minute >= 80
                ? 50 * (minute - 60) + 3
                : 50 * minute + (stream == 9 ? 8 : stream);
        steps.add(
            new Window(
                new Series("s" + stream, "", WindowSpec.RECORD),
                minute,
                new Span(minute * MINUTE, minute * MINUTE, 60),
                QuantileFunction.of(windows.get(source))));
      }
    }
    assertThat(steps.run())
        .extracting(Alert::stream, Alert::match, Alert::time)
        .containsExactly(tuple("s9", "s8", MINUTE), tuple("s7", "s3", 81 * MINUTE));
  }

  /** Release 0.1.0 stored it after these 40 windows, and a repeat of the 11th to the 14th. */
  @Test
  void aLoopFromVersion1GoesOnAndEndsUnderItsId() throws IOException {
    add(45, 60, random::nextGaussian);
    Series series = new Series("a", "", WindowSpec.RECORD);
    Search steps = new Search(RULE);
    ReplayPast past =
        Stored.read(
            "looping.replay",
            in -> StateFormat.read("replays", 1, in, Layout.readerOf(ReplayPast.class)));
    steps.replays.put("a", past.state());
    for (HashBucket.Entry entry : past.entries(series, RULE)) {
      Search.HASH
          .keys(entry.shingle())
          .forEach(key -> steps.buckets.computeIfAbsent(key, none -> new HashBucket()).keep(entry));
    }
    for (int minute = 44; minute < 55; minute++) {
      double[] samples = windows.get(minute < 50 ? minute - 30 : minute - 10);
      steps.add(
          new Window(
              series,
              minute,
              new Span(minute * MINUTE, minute * MINUTE, 60),
              QuantileFunction.of(samples)));
    }
    assertThat(steps.run())
        .extracting(Alert::id, Alert::status, Alert::time)
        .containsExactly(
            tuple("9ebd9c83-a778-3f92-a5ee-7ab89d0d1ccf", Alert.Status.DIVERGED, 52 * MINUTE));
  }

  private void add(int count, int size, DoubleSupplier sample) {
    for (int i = 0; i < count; i++) {
      windows.add(DoubleStream.generate(sample).limit(size).toArray());
    }
  }

  private List<Alert> alerts(CopyRule rule) {
    boolean curves = !rule.metric().isWasserstein();
    Series series = new Series("a", "", curves ? WindowSpec.CURVE : WindowSpec.RECORD);
    Search steps = new Search(rule);
    for (int i = 0; i < windows.size(); i++) {
      double[] values = windows.get(i);
      UnitFunction function = curves ? Curve.of(values) : QuantileFunction.of(values);
      Span span = new Span(i * MINUTE, i * MINUTE, values.length);
      steps.add(new Window(series, i, span, function));
    }
    return steps.run();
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
            tuple(Alert.Status.FIRING, 41 * MINUTE), tuple(Alert.Status.DIVERGED, 57 * MINUTE));
    assertThat(((Detail.Copy) alerts.get(0).evidence().detail()).matchWindow())
        .isEqualTo(new Span(11 * MINUTE, 11 * MINUTE, 200));
  }

  @Test
  void aSlideFindsALagThatIsNoWholeWindow() {
    double[] samples = DoubleStream.generate(random::nextGaussian).limit(6000).toArray();
    System.arraycopy(samples, 1030, samples, 5000, 1000);
    Series series = new Series("a", "", new WindowSpec(WindowSpec.Unit.COUNT, 100, 10));
    Search steps = new Search(RULE);
    for (int from = 0; from + 100 <= samples.length; from += 10) {
      QuantileFunction function =
          QuantileFunction.of(Arrays.copyOfRange(samples, from, from + 100));
      steps.add(new Window(series, from / 10, new Span(from, from + 99, 100), function));
    }
    assertThat(steps.run())
        .extracting(alert -> ((Detail.Copy) alert.evidence().detail()).matchWindow())
        .containsExactly(new Span(1130, 1229, 100));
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
    assertThat(alerts(Search.rule(RULE.metric(), 2, 0, 30, 0))).hasSize(1);
    assertThat(alerts(Search.rule(RULE.metric(), 2, 0, 29, 0))).isEmpty();
    assertThat(alerts(Search.rule(RULE.metric(), 2, 0, 0, 29 * MINUTE))).isEmpty();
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
    assertThat(alerts(Search.rule(Metric.lp(2), 1, 0, 256, 0)))
        .extracting(Alert::time)
        .containsExactly(300 * MINUTE);
  }
}
