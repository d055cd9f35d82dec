package io.wasserwatch.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantileSketchTest {
  private static final Metric W2 = Metric.wasserstein(2);

  @Property(seed = "1", tries = 60)
  void itIsExactOnFewDistinctValuesHoweverManySamples(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = QuantileSketch.EXACT_VALUES) int distinct,
      @ForAll @IntRange(min = 1, max = 10_000) int size) {
    double[] values = Shape.NORMAL.draw(new Random(seed), distinct);
    double[] samples = IntStream.range(0, size).mapToDouble(i -> values[i % distinct]).toArray();
    for (QuantileSketch sketch : List.of(QuantileSketch.of(samples), inParts(samples, 7))) {
      assertThat(trueError(sketch, samples)).isZero();
      assertThat(sketch.quantiles().error()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void theEstimateIsACloseUpperBoundOnASmallError(Shape shape) {
    double[] samples = shape.draw(new Random(2), 100_000);
    QuantileFunction exact = QuantileFunction.of(samples);
    for (QuantileSketch sketch :
        List.of(QuantileSketch.of(samples), inParts(samples, 60), storedOften(samples))) {
      double error = W2.distance(sketch.quantiles(), exact);
      assertThat(sketch.quantiles().count()).isEqualTo(samples.length);
      assertThat(error).isLessThan((shape == Shape.SETTLING ? 0.02 : 0.013) * exact.spread(2));
      assertThat(sketch.quantiles().error()).isBetween(error * (1 - 1e-6), 1.5 * error);
      assertThat(bytesOf(sketch)).hasSizeLessThan(6_000);
    }
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void distancesAreWithinTwoPercentOfTheSpread(Shape shape) {
    Random random = new Random(3);
    double[] a = shape.draw(random, 50_000);
    QuantileFunction exactA = QuantileFunction.of(a);
    double spread = exactA.spread(2);
    double[] b = Arrays.stream(shape.draw(random, 30_000)).map(v -> v + 0.3 * spread).toArray();
    QuantileFunction exactB = QuantileFunction.of(b);
    for (Metric metric : List.of(Metric.wasserstein(1), Metric.wasserstein(1.5), W2)) {
      assertThat(
              metric.distance(QuantileSketch.of(a).quantiles(), QuantileSketch.of(b).quantiles()))
          .isCloseTo(metric.distance(exactA, exactB), within(0.02 * spread));
    }
  }

  @Property(seed = "4", tries = 100, edgeCases = EdgeCasesMode.NONE)
  void theEstimateBoundsTheErrorAtEveryScale(
      @ForAll long seed,
      @ForAll Shape shape,
      @ForAll @IntRange(min = -300, max = 90) int exponent,
      @ForAll @IntRange(min = 1, max = 9) int parts) {
    double scale = Math.pow(10, exponent);
    double[] samples =
        Arrays.stream(shape.draw(new Random(seed), 6_000)).map(v -> v * scale).toArray();
    QuantileSketch sketch = inParts(samples, parts);
    assertThat(sketch.quantiles().error())
        .isBetween(
            trueError(sketch, samples) * (1 - 1e-6), 0.02 * QuantileFunction.of(samples).spread(2));
  }

  @Test
  void oneGrossOutlierLeavesTheRestSharp() {
    double[] samples = Shape.NORMAL.draw(new Random(5), 20_000);
    samples[3] = 1e100;
    assertThat(trueError(QuantileSketch.of(samples), samples)).isLessThan(0.013);
  }

  @Test
  void readingOrMergingASketchLeavesItAsItWas() {
    double[] samples = Shape.HEAVY_TAIL.draw(new Random(6), 5_000);
    QuantileSketch watched = new QuantileSketch();
    for (double sample : samples) {
      watched.add(sample);
      if (watched.count() % 97 == 0) {
        assertThat(watched.quantiles().count()).isEqualTo(watched.count());
        QuantileSketch other = new QuantileSketch();
        other.merge(watched);
        other.add(sample);
      }
    }
    assertThat(bytesOf(watched)).isEqualTo(bytesOf(QuantileSketch.of(samples)));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 400, 3_000})
  void aSketchMergedWithItselfCountsEachSampleTwice(int size) {
    QuantileSketch sketch = QuantileSketch.of(Shape.NORMAL.draw(new Random(7), size));
    QuantileFunction before = sketch.quantiles();
    sketch.merge(sketch);
    assertThat(sketch.quantiles().count()).isEqualTo(2L * size);
    assertThat(W2.distance(before, sketch.quantiles())).isZero();
  }

  @Test
  void versionOneOfTheStoredFormIsReadAndWritten() {
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "01" + "4000000000000000" + "02" + "3ff000000000000003" + "401400000000000001");
    QuantileSketch sketch = read(stored);
    assertThat(W2.distance(sketch.quantiles(), QuantileFunction.of(1, 1, 1, 5))).isZero();
    assertThat(sketch.quantiles().error()).isEqualTo(1);
    assertThat(bytesOf(sketch)).isEqualTo(stored);
  }

  @Test
  void unknownOrDamagedBytesAreRefused() {
    byte[] stored = bytesOf(QuantileSketch.of(1, 2));
    stored[stored.length - 1] = 0;
    assertThatThrownBy(() -> read(stored)).hasMessageContaining("damaged");
    stored[0] = 9;
    assertThatThrownBy(() -> read(stored)).hasMessageContaining("format 9");
  }

  @Test
  void aRefusedSampleLeavesTheSketchEmpty() {
    QuantileSketch sketch = read(bytesOf(new QuantileSketch()));
    assertThatIllegalArgumentException().isThrownBy(() -> sketch.add(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> sketch.add(-1e101));
    assertThatThrownBy(sketch::quantiles).isInstanceOf(IllegalStateException.class);
  }

  private static double trueError(QuantileSketch sketch, double[] samples) {
    return W2.distance(sketch.quantiles(), QuantileFunction.of(samples));
  }

  private static QuantileSketch inParts(double[] samples, int parts) {
    QuantileSketch all = new QuantileSketch();
    for (int part = 0; part < parts; part++) {
      int from = samples.length * part / parts;
      all.merge(
          QuantileSketch.of(
              Arrays.copyOfRange(samples, from, samples.length * (part + 1) / parts)));
    }
    return all;
  }

  private static QuantileSketch storedOften(double[] samples) {
    QuantileSketch sketch = new QuantileSketch();
    for (double sample : samples) {
      sketch.add(sample);
      if (sketch.count() % 300 == 0) {
        sketch = read(bytesOf(sketch));
      }
    }
    return sketch;
  }

  private static byte[] bytesOf(QuantileSketch sketch) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      sketch.writeTo(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static QuantileSketch read(byte[] bytes) {
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    try {
      QuantileSketch sketch = QuantileSketch.readFrom(new DataInputStream(in));
      assertThat(in.available()).as("bytes left unread").isZero();
      return sketch;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
