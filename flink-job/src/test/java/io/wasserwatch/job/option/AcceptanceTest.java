package io.wasserwatch.job.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.parser.Settings;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AcceptanceTest {
  @ParameterizedTest
  @CsvSource({
    ", 24, 86400000",
    "auto, 24, 86400000",
    "24, 24, 0",
    "6h, 2, 21600000",
    "never, " + DriftRule.NEVER + ", 0"
  })
  void aChangeWaitsForTheWindowsAndTheTimeThatWereAskedFor(
      @Nullable String text, int windows, long millis) {
    Settings settings =
        text == null ? Settings.DEFAULTS : Settings.DEFAULTS.with(DriftOptions.ACCEPT_AFTER, text);
    assertThat(DriftOptions.rule(settings, Metric.wasserstein(2)))
        .extracting(DriftRule::acceptAfter, DriftRule::acceptAfterMillis)
        .containsExactly(windows, millis);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1", "0s", "-3", "soon", "2147483647"})
  void aLengthThatCannotBeWaitedForIsRefused(String text) {
    assertThatThrownBy(() -> Rules.check(Settings.DEFAULTS.with(DriftOptions.ACCEPT_AFTER, text)))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("--accept-after cannot be '" + text + "': write a");
  }
}
