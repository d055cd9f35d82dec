package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.option.LimitOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LimitCommandsTest {
  @Test
  void onlyASilenceEndsTheAlertOfAPassedLimit() {
    Recording job = new Recording(Settings.DEFAULTS.with(LimitOptions.UPPER, "5"));
    Series series = new Series("oven", "", WindowSpec.RECORD);
    job.take(
        new Bundle(series, new long[] {1_000}, new long[] {3}, new double[] {1, 6, 7}, null),
        2_000,
        0);
    String id = job.alerts.get(0).id();
    job.carryOut(new Command.Relearn("*"), 3_000);
    job.carryOut(
        new Command.Feedback(Map.of(id, new Command.Shown("oven", "", false, List.of())), ""),
        3_000);
    job.carryOut(new Command.Silence("*", 60_000, ""), 4_000);

    assertThat(job.alerts)
        .extracting(Alert::id, Alert::summary)
        .containsExactly(
            tuple(id, "the median is 6, over the upper limit of 5"), tuple(id, "silenced for 1m"));
  }
}
