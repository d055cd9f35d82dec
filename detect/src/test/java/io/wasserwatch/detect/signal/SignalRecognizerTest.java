package io.wasserwatch.detect.signal;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.Reread;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;

class SignalRecognizerTest {
  private final Random random = new Random(5);

  /** The types that a stream goes through after the gauge that it begins as. */
  private static List<String> types(int count, IntToLongFunction time, IntToDoubleFunction value) {
    SignalRecognizer recognizer = new SignalRecognizer();
    List<String> types = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      SignalRecognizer.Change change =
          recognizer.observe(time.applyAsLong(i), value.applyAsDouble(i), Declared.NOTHING);
      if (change != null) {
        types.add(change.type().label() + (change.voidsPast() ? ", anew" : ""));
      }
      if (i % 7 == 0) {
        recognizer = Reread.of(recognizer);
      }
    }
    return types;
  }

  private static List<String> types(IntToDoubleFunction value) {
    return types(3_000, i -> 60_000L * i, value);
  }

  @Test
  void ordinaryGaugesStayGauges() {
    List<IntToDoubleFunction> gauges =
        List.of(
            i -> random.nextGaussian(),
            i -> Math.rint(3 * random.nextGaussian()),
            i -> i % 100 == 0 ? 100 : random.nextInt(10),
            i -> i % 90 < 5 ? 0 : 300 + 60 * random.nextDouble(),
            i -> 180 + 179 * Math.cos(i / 30.0),
            i -> 360 * random.nextDouble(),
            i -> 7,
            i -> i % 2,
            i -> i % 50 == 49 ? 5_000 : 20 + random.nextDouble(),
            i -> i < 500 ? -18 + random.nextInt(3) : -40,
            i -> 100 * Math.rint(5 * Math.cos(i / 100.0)),
            i -> Math.max(0, i - 2_000));
    for (int i = 0; i < gauges.size(); i++) {
      assertThat(types(gauges.get(i))).as("gauge %d", i).isEmpty();
    }
  }

  @Test
  void aTotalStaysOneThroughARestartAndACorrection() {
    assertThat(types(i -> 9.0 * (i % 2_000) - (i > 2_500 ? 20 : 0)))
        .containsExactly("rising, anew", "total");
  }

  @Test
  void aTemperatureThatRoseAllMorningNeverBecomesATotal() {
    assertThat(types(i -> 20 - 10 * Math.cos(2 * Math.PI * i / 1_440)))
        .containsExactly("rising, anew", "gauge, anew");
  }

  @Test
  void aTotalThatBeginsToFallIsAGaugeAgain() {
    assertThat(types(i -> 2_000 - Math.abs(i - 2_000)))
        .containsExactly("rising, anew", "total", "gauge, anew");
  }

  @Test
  void anAngleKeepsWhatItLearnedBeforeItFirstCrossedNorth() {
    assertThat(types(i -> ((i < 500 ? 320 : 358) + 5 * random.nextGaussian()) % 360))
        .containsExactly("angle");
    assertThat(
            types(i -> i == 2_000 ? 400 : Math.IEEEremainder(180 + 9 * random.nextGaussian(), 360)))
        .hasSize(2)
        .last()
        .isEqualTo("gauge, anew");
  }

  @Test
  void aConventionalFailedReadIsKnownAtFirstSightAndAnotherWhenItRecurs() {
    assertThat(types(i -> i % 400 == 399 ? -200 : 500 * random.nextDouble()))
        .containsExactly("gauge, missing -200");
    assertThat(types(i -> i % 400 == 399 ? 6_553.5 : random.nextDouble()))
        .containsExactly("gauge, missing 6553.5");
    assertThat(types(i -> i % 400 == 399 ? -273.15 : random.nextDouble()))
        .containsExactly("gauge, missing -273.15, anew");
    assertThat(types(i -> i < 30 ? -999 : random.nextDouble()))
        .containsExactly("gauge, missing -999, anew");
  }

  @Test
  void aFailedReadThatOrdinaryValuesReachIsAValueAgain() {
    assertThat(
            types(i -> i == 100 ? -1 : i < 200 ? 10 + random.nextDouble() : random.nextGaussian()))
        .containsExactly("gauge, missing -1", "gauge");
  }

  @Test
  void aValveReportsOnChangeUntilItBeginsToRepeatItself() {
    assertThat(types(300, i -> 300_000L * i - 240_000L * (i % 2), i -> i < 200 ? i % 2 : 0))
        .containsExactly("on-change, anew", "gauge, anew");
  }
}
