package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowNoticesTest {
  private static Series series(String name, long minutes) {
    return new Series(name, "", WindowSpec.ofMillis(60_000 * minutes));
  }

  private static WindowNotices under(Section section, String key, String value) {
    Option<?> option =
        section.options().stream().filter(one -> one.key().equals(key)).findAny().orElseThrow();
    return new WindowNotices(Settings.DEFAULTS.with(option, value));
  }

  @Test
  void aLineNamesTheLengthSomeStreamsAndTheWarmUp() {
    WindowNotices notices = under(DriftOptions.SECTION, "warm-up", "10");
    List.of("e", "d", "c", "b", "a").forEach(name -> notices.add(series(name, 15)));
    assertThat(notices.due(0))
        .containsExactly(
            "Windows of 15m for 'a', 'b', 'c' and 2 more; drift is judged after a stream's first 150m.");
    assertThat(notices.remaining()).isEmpty();
  }

  @Test
  void aNewLengthIsToldAtOnceAndMoreStreamsOfAKnownOneLater() {
    WindowNotices notices = under(DetectionOptions.SECTION, "detect", "near-duplicate");
    notices.add(series("a", 60));
    assertThat(notices.due(0)).containsExactly("Windows of 1h for 'a'.");
    notices.add(series("b", 60));
    notices.add(series("c", 1));
    assertThat(notices.due(1))
        .containsExactly(
            "Windows of 1m for 'c'.",
            "Only windows of one length are compared with each other; --window sets one for all.");
    assertThat(notices.due(5_000)).containsExactly("Windows of 1h for 'b'.");
  }

  @Test
  void aNewStreamEverySecondForAnHourTakesTenLines() {
    WindowNotices notices = new WindowNotices(Settings.DEFAULTS);
    List<String> lines = new ArrayList<>();
    for (long second = 0; second < 3_600; second++) {
      notices.add(series("s" + second, 1));
      lines.addAll(notices.due(1_000 * second));
    }
    // At 5 * (2^k - 1) seconds, for k from 0 to 9.
    assertThat(lines).hasSize(10);
  }
}
