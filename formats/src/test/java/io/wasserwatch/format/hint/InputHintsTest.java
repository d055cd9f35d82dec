package io.wasserwatch.format.hint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class InputHintsTest {
  private final Random random = new Random(5);
  private final InputHints hints = new InputHints("declared"::equals);

  private void add(String stream, int from, int to, IntToDoubleFunction value) {
    hints.add(
        stream,
        LongStream.range(from, to).map(i -> 60_000 * i).toArray(),
        IntStream.range(from, to).mapToDouble(value).toArray());
  }

  @Test
  void ordinaryGaugesGetNoHint() {
    add("noise", 0, 900, i -> random.nextGaussian());
    add("cpu", 0, 900, i -> i % 100 == 0 ? 100 : random.nextInt(10));
    add("power", 0, 900, i -> i % 90 < 5 ? 0 : 300 + 60 * random.nextDouble());
    add("cycle", 0, 900, i -> 180 + 179 * Math.sin(i / 30.0));
    add("uniform", 0, 900, i -> 360 * random.nextDouble());
    add("constant", 0, 900, i -> 7);
    add("declared", 0, 900, i -> i);
    assertThat(hints.take(30)).isEmpty();
  }

  @Test
  void eachKindIsNamedOnceWithItsFlag() {
    add("a/bytes", 0, 900, i -> i % 500 * 9);
    add("b/bytes", 0, 900, i -> i * 7);
    add("it's wind", 0, 900, i -> (360 + 20 * random.nextGaussian()) % 360);
    add("co", 0, 900, i -> i % 40 == 0 ? -200 : random.nextDouble());
    hints.add(
        "door",
        LongStream.range(0, 100).map(i -> 1_000 * i - 800 * (i % 2)).toArray(),
        IntStream.range(0, 100).mapToDouble(i -> i % 2).toArray());
    IntStream.range(0, 6)
        .forEach(
            pod ->
                add(
                    "memory/app=x,pod=" + pod,
                    100 * pod,
                    100 * pod + 100,
                    i -> random.nextDouble()));
    hints.skipped("dry", true);
    assertThat(hints.take(30))
        .extracting(line -> line.substring(line.lastIndexOf(": ") + 2))
        .containsExactly(
            "--rate '*/bytes'",
            "--angle 'it'\\''s wind'",
            "--on-change 'door'",
            "--missing=-200",
            "--value-field 'dry'",
            "--ignore-tag 'pod'");
    assertThat(hints.take(30)).isEmpty();
  }
}
