package io.wasserwatch.detect.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoWindowTest {
  @ParameterizedTest
  @CsvSource({
    "PT0S, PT1M",
    "PT1S, PT1M",
    "PT5S, PT1M",
    "PT10S, PT2M",
    "PT30S, PT10M",
    "PT1M, PT15M",
    "PT2M, PT30M",
    "PT5M, PT1H",
    "PT10M, PT2H",
    "PT15M, PT3H",
    "PT30M, PT6H",
    "PT1H, PT12H",
    "PT2H, P1D",
    "P1D, P14D"
  })
  void aUsualIntervalGetsItsLengthThoughItIsMeasuredEightPercentWrong(
      Duration step, Duration length) {
    for (double error : new double[] {0.92, 1, 1.08}) {
      assertThat(AutoWindow.lengthFor(error * step.toMillis())).isEqualTo(length.toMillis());
    }
  }

  @Test
  void everyLengthDividesADayOrIsWholeDays() {
    long day = Duration.ofDays(1).toMillis();
    assertThat(AutoWindow.LENGTHS)
        .isSorted()
        .allMatch(length -> day % length == 0 || length % day == 0);
  }
}
