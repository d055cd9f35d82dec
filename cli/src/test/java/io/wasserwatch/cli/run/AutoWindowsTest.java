package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.option.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoWindowsTest {
  @ParameterizedTest
  @CsvSource({
    "1s, 3000, 30s",
    "1s, 1000000, 5m",
    "5m, 4032, 3h",
    "30m, 10320, 1d",
    "1h, 8760, 1d",
    "1d, 1000, 14d",
    "1m, 100, 5m"
  })
  void theWindowSuitsRateAndLength(String step, long count, String window) {
    assertThat(Values.duration(AutoWindows.suiting((double) Values.millis(step), count)))
        .isEqualTo(window);
  }

  @Test
  void thePaceIgnoresOrderBreaksAndStrayTimes() {
    List<Long> times =
        LongStream.range(0, 500)
            .map(i -> 1_000 * i + (i > 20 ? 86_400_000 : 0))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    times.add(-1_000_000_000L);
    Collections.shuffle(times, new Random(1));
    Pace pace = new Pace();
    times.forEach(pace::add);
    assertThat(pace.step()).isEqualTo(1_000);
  }

  @Test
  void readingsThatShareCoarseTimesHaveTheirMeanPace() {
    Pace pace = new Pace();
    LongStream.rangeClosed(0, 10_000).forEach(i -> pace.add(i / 100 * 1_000));
    assertThat(pace.step()).isEqualTo(10);
  }
}
