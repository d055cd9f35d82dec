package io.wasserwatch.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.report.Made;
import io.wasserwatch.job.sink.AlertJson;
import org.junit.jupiter.api.Test;

class AlertTextTest {
  @Test
  void aFiringAlertShowsItsSeverityAndASupersededOneSaysSo() {
    assertThat(Made.supersededEpisode().stream().map(AlertJson::of).map(AlertText::of))
        .containsExactly(
            "1970-01-01 00:31:00  DRIFT           info      pump: level rose",
            "1970-01-01 00:36:00    superseded              pump: superseded by a new alert: level leapt",
            "1970-01-01 00:36:00  DRIFT           critical  pump: level leapt");
  }
}
