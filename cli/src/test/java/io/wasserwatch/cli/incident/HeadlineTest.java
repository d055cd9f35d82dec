package io.wasserwatch.cli.incident;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.job.sink.AlertJson;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadlineTest {
  /** The made alert goes from uniform on [0, 1] to uniform on [5, 6]. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "frontend/cpu | level | frontend: cpu rose from 0.5 to 5.5",
        "cpu | level | cpu rose from 0.5 to 5.5",
        "site/pump/noise | level upper-tail | site/pump: the highest values of noise rose from 1 to 6",
        "pump/flow | stuck | pump/flow: level rose by 5 (0.5 → 5.5)"
      })
  void itNamesTheDeviceTheMetricAndTheChange(String stream, String changed, String expected) {
    ObjectNode alert = AlertJson.of(Made.drift(stream, 1));
    Stream.of(changed.split(" ")).forEach(alert.putArray("changed")::add);

    assertThat(Headline.of(JsonAlerts.recordOf(alert))).isEqualTo(expected);
  }
}
