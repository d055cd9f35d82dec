package io.wasserwatch.format.hint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class InputHintsTest {
  private final InputHints hints = new InputHints();

  private void add(String stream, int from, int to) {
    hints.add(stream, LongStream.range(from, to).map(i -> 60_000 * i).toArray());
  }

  @Test
  void streamsThatRunSideBySideGetNoHint() {
    IntStream.range(0, 6).forEach(pod -> add("memory/app=x,pod=" + pod, pod, 900));
    assertThat(hints.take()).isEmpty();
  }

  @Test
  void eachHintIsGivenOnceWithItsFlag() {
    IntStream.range(0, 6)
        .forEach(pod -> add("memory/app=x,pod=" + pod, 100 * pod, 100 * pod + 100));
    hints.skipped("it's dry", true);
    assertThat(hints.take())
        .extracting(line -> line.substring(line.lastIndexOf(": ") + 2))
        .containsExactly("--value-field 'it'\\''s dry'", "--ignore-tag 'pod'");
    assertThat(hints.take()).isEmpty();
  }
}
