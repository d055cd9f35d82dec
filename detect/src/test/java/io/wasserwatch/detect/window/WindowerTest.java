package io.wasserwatch.detect.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WindowerTest {
  @SuppressWarnings("ArrayRecordComponent") // Batches are never compared.
  private record Batch(long time, double... samples) {}

  @Provide
  Arbitrary<WindowSpec> specs() {
    return Arbitraries.of(
        WindowSpec.ofMillis(10),
        new WindowSpec(WindowSpec.Unit.TIME, 12, 4),
        new WindowSpec(WindowSpec.Unit.COUNT, 7, 7),
        new WindowSpec(WindowSpec.Unit.COUNT, 12, 3),
        WindowSpec.RECORD);
  }

  @Property(seed = "1", tries = 150)
  void anyArrivalOrderAndAnyRestoreGiveTheSameWindows(
      @ForAll("specs") WindowSpec spec, @ForAll long seed) {
    Random random = new Random(seed);
    List<Batch> batches = batches(random);
    List<Window> expected = cut(spec, batches);
    Collections.shuffle(batches, random);
    Windower windower = Windower.of(spec);
    List<Window> windows = new ArrayList<>();
    while (!batches.isEmpty()) {
      add(windower, batches.remove(0));
      long streamWatermark = batches.stream().mapToLong(Batch::time).min().orElse(Long.MAX_VALUE);
      windower =
          Reread.of(
              windower, WindowStateSerializer::writeWindower, WindowStateSerializer::readWindower);
      windower.close(streamWatermark, series(spec), windows::add);
    }
    assertThat(windows).isNotEmpty().usingRecursiveComparison().isEqualTo(expected);
    assertThat(windower.nextClosing()).isEqualTo(Windower.NEVER);
  }

  @Property(seed = "2", tries = 60)
  void aTimeWindowEndsAtEachSlideThatHasSamplesInReach(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int overlap) {
    List<Batch> batches = batches(new Random(seed));
    WindowSpec spec = new WindowSpec(WindowSpec.Unit.TIME, 3L * overlap, 3);
    Map<Span, List<Double>> expected = new LinkedHashMap<>();
    for (long end = -60; end < 90; end += 3) {
      long start = end - spec.length();
      List<Double> inside =
          batches.stream()
              .filter(batch -> batch.time() >= start && batch.time() < start + spec.length())
              .flatMapToDouble(batch -> Arrays.stream(batch.samples()))
              .sorted()
              .boxed()
              .toList();
      if (!inside.isEmpty()) {
        expected.put(new Span(start, end, inside.size()), inside);
      }
    }
    List<Window> windows = cut(spec, batches);
    assertThat(windows).map(Window::span).containsExactlyElementsOf(expected.keySet());
    assertThat(windows).map(WindowerTest::samples).containsExactlyElementsOf(expected.values());
    assertThat(windows).allMatch(w -> w.isWhole() == (w.span().end() % spec.length() == 0));
  }

  @Test
  void aTimeWindowClosesAtItsEndAndLaterRecordsForItAreLate() {
    WindowSpec spec = WindowSpec.ofMillis(10);
    Windower windower = Windower.of(spec);
    List<Window> windows = new ArrayList<>();
    add(windower, new Batch(3, 1));
    windower.close(9, series(spec), windows::add);
    assertThat(windows).isEmpty();
    windower.close(10, series(spec), windows::add);
    assertThat(windows).map(Window::closesAt).containsExactly(10L);
    assertThat(windower.isLate(9)).isTrue();
    assertThat(windower.isLate(10)).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> add(windower, new Batch(-5, 1)));
  }

  @Test
  void countWindowsRunAcrossBatchesAndLeaveTheRestUnjudged() {
    WindowSpec spec = new WindowSpec(WindowSpec.Unit.COUNT, 4, 2);
    Windower windower = Windower.of(spec);
    add(windower, new Batch(20, 4, 5, 6, 7));
    add(windower, new Batch(10, 1, 2, 3));
    add(windower, new Batch(30, 8, 9));
    List<Window> windows = new ArrayList<>();
    windower.close(Long.MAX_VALUE, series(spec), windows::add);
    assertThat(windows)
        .extracting(Window::span, WindowerTest::samples, Window::isWhole)
        .containsExactly(
            tuple(new Span(10, 20, 4), List.of(1.0, 2.0, 3.0, 4.0), true),
            tuple(new Span(10, 20, 4), List.of(3.0, 4.0, 5.0, 6.0), false),
            tuple(new Span(20, 30, 4), List.of(5.0, 6.0, 7.0, 8.0), true));
    assertThat(windower.unfinishedSamples()).isEqualTo(1);
  }

  @Test
  void readingsOfOneTimeAreMixedEvenlyIntoCountWindows() {
    List<Batch> bits = IntStream.range(0, 1000).mapToObj(i -> new Batch(5, i % 2)).toList();
    assertThat(cut(new WindowSpec(WindowSpec.Unit.COUNT, 200, 200), bits))
        .hasSize(5)
        .allSatisfy(window -> assertThat(window.function().mean()).isBetween(0.38, 0.62));
  }

  @Property(seed = "3")
  void aRecordWithNoSamplesMakesNoWindow(@ForAll("specs") WindowSpec spec) {
    assertThat(cut(spec, List.of(new Batch(1)))).isEmpty();
  }

  @Test
  void aLargeBatchWaitsAsItsSketch() {
    double[] samples = new Random(4).doubles(100_000).toArray();
    Windower windower = Windower.of(WindowSpec.RECORD);
    add(windower, new Batch(1, samples));
    assertThat(ByteArrays.write(windower, WindowStateSerializer::writeWindower))
        .hasSizeLessThan(9_000);
    assertThat(cut(WindowSpec.RECORD, List.of(new Batch(1, samples))).get(0).function())
        .usingRecursiveComparison()
        .isEqualTo(QuantileSketch.of(samples).quantiles());
  }

  @Test
  void aCurveIsItsOwnWindow() {
    Window window = cut(WindowSpec.CURVE, List.of(new Batch(7, 0, 0.4, 1, 0, 9, 3))).get(0);
    assertThat(window.span()).isEqualTo(new Span(7, 7, 3));
    assertThat(window.function().applyAsDouble(0.2)).isEqualTo(4.5);
    assertThat(Reread.of(window, Window::writeTo, Window::readFrom))
        .usingRecursiveComparison()
        .ignoringFields("readings")
        .isEqualTo(window);
  }

  @Property(seed = "5", tries = 20)
  void windowsComeBackFromTheirBytes(@ForAll("specs") WindowSpec spec, @ForAll long seed) {
    for (Window window : cut(spec, batches(new Random(seed)))) {
      assertThat(Reread.of(window, Window::writeTo, Window::readFrom))
          .usingRecursiveComparison()
          .ignoringFields("readings")
          .isEqualTo(window);
    }
  }

  @Test
  void placesOpenAfterATimeAreCounted() {
    Windower windower = Windower.of(WindowSpec.ofMillis(10));
    LongStream.of(5, 25, 26, 45).forEach(time -> add(windower, new Batch(time, 1)));
    assertThat(windower.isOpenBeyond(10, 2)).isTrue();
    assertThat(windower.isOpenBeyond(10, 3)).isFalse();
  }

  /** Times on both sides of the epoch, with gaps and repeats. */
  private static List<Batch> batches(Random random) {
    List<Batch> batches = new ArrayList<>();
    for (int i = 0; i < 25; i++) {
      double[] samples = random.ints(1 + random.nextInt(4), 0, 9).asDoubleStream().toArray();
      batches.add(new Batch(random.nextInt(100) - 50, samples));
    }
    return batches;
  }

  private static List<Window> cut(WindowSpec spec, List<Batch> batches) {
    Windower windower = Windower.of(spec);
    batches.forEach(batch -> add(windower, batch));
    List<Window> windows = new ArrayList<>();
    windower.close(Long.MAX_VALUE, series(spec), windows::add);
    return windows;
  }

  private static void add(Windower windower, Batch batch) {
    windower.add(batch.time(), batch.samples(), 0, batch.samples().length);
  }

  private static Series series(WindowSpec spec) {
    return new Series("pump", "hall", spec);
  }

  private static List<Double> samples(Window window) {
    long count = window.span().samples();
    return LongStream.range(0, count)
        .mapToObj(i -> window.function().applyAsDouble((i + 0.5) / count))
        .toList();
  }

  @Test
  void aWindowKeepsItsReadingsInOrderWhileTheyAreFew() {
    for (int count : new int[] {Pane.MOST_READINGS, Pane.MOST_READINGS + 1}) {
      Series series = new Series("pump", "", WindowSpec.ofMillis(1_000));
      Windower windower = Windower.of(series.spec());
      for (int time = count - 1; time >= 0; time--) {
        windower.add(time, new double[] {-time}, 0, 1);
      }
      List<Window> closed = new ArrayList<>();
      windower.close(Long.MAX_VALUE, series, closed::add);
      assertThat(closed.get(0).span().samples()).isEqualTo(count);
      assertThat(closed.get(0).readings().values())
          .isEqualTo(
              IntStream.range(0, count > Pane.MOST_READINGS ? 0 : count)
                  .mapToDouble(time -> -time)
                  .toArray());
    }
  }
}
