package io.wasserwatch.benchmarks.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.drift.Sensitivity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScoringTest {
  private static final List<Nab.Anomaly> ANOMALY = List.of(new Nab.Anomaly(500, 599));

  @Test
  void nabGivesAHundredForTheFirstRowAndNothingForSilence() {
    assertThat(Nab.score(1000, ANOMALY, List.of(500, 550)).score()).isCloseTo(100, within(1e-9));
    assertThat(Nab.score(1000, ANOMALY, List.of()).score()).isZero();
  }

  @Test
  void nabChargesForFalseAlarmsAfterTheProbationOnly() {
    Nab.Result result = Nab.score(1000, ANOMALY, List.of(149, 150, 550, 999));
    double halfway = (2 / (1 + Math.exp(-2.5)) - 1) / (2 / (1 + Math.exp(-5)) - 1);
    assertThat(result.falseAlarms()).isEqualTo(2);
    assertThat(result.points()).isCloseTo(halfway - 0.22, within(1e-9));
  }

  @Test
  void skabCountsRowsFromTheEndOfTheWindowThatAlerts(@TempDir Path folder) throws IOException {
    StringBuilder csv = new StringBuilder("datetime;a;b;c;d;e;f;g;h;anomaly;changepoint\n");
    for (int row = 0; row < 800; row++) {
      int faulty = row >= 500 && row < 600 ? 1 : 0;
      csv.append("t;")
          .append(row % 2 + 9 * faulty)
          .append(";0".repeat(7))
          .append(';')
          .append(faulty)
          .append(";0\n");
    }
    Files.writeString(folder.resolve("run.csv"), csv);
    for (Detector detector :
        List.of(
            new WasserwatchDetector(Sensitivity.MEDIUM),
            ReferenceRule.EVIDENTLY,
            ReferenceRule.NANNYML)) {
      assertThat(Skab.read(folder).run(detector))
          .isEqualTo(new Skab.Result(100, 81, 300, 19, List.of(19)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aForestFindsAGrossFault(Forest forest) {
    Random random = new Random(1);
    Feed feed =
        Feed.draw(
            61, 24, window -> random.doubles(12).map(x -> window == 60 ? x + 50 : x).toArray());
    assertThat(forest.episodes(feed)).anyMatch(episode -> episode.end() == 61);
  }
}
