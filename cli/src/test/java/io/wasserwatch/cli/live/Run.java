package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.run.LiveRun;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;

/** A live job in this process. Closed without {@link #stop}, it saves nothing more. */
final class Run implements AutoCloseable {
  private final Site site;
  private final StringWriter err = new StringWriter();
  private final LiveRun live;

  Run(Site site, Settings settings) throws Exception {
    this.site = site;
    Terminal terminal = new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), err);
    live = new LiveRun(new Session(terminal, settings, true, site.folder), alert -> {});
    live.start();
  }

  /** What the user has been told. */
  String said() {
    return err.toString();
  }

  JobMetrics metrics() {
    return live.metrics();
  }

  void until(Patiently.Check check) throws Exception {
    Patiently.until(
        () -> {
          live.check();
          check.run();
        });
  }

  void untilCounted(CounterName count, long least) throws Exception {
    until(
        () ->
            assertThat(metrics().of(count))
                .as("%s after %s records; %s", count, metrics().of(CounterName.RECORDS), said())
                .isGreaterThanOrEqualTo(least));
  }

  /** Waits until the alerts up to a second of the feed are committed. */
  void untilAlerted(List<JsonNode> expected, double second) throws Exception {
    List<Outcome.WholeAlert> due =
        Outcome.essence(expected.stream().filter(alert -> Feed.secondOf(alert) <= second).toList());
    until(() -> assertThat(Outcome.essence(site.alerts())).as(said()).containsAll(due));
  }

  /** Stops with a savepoint. */
  void stop() throws Exception {
    live.stop();
  }

  /** Waits for the alerts, stops, and asserts that there were no others, and no dead letter. */
  void finishWith(List<JsonNode> expected) throws Exception {
    untilAlerted(expected, Double.POSITIVE_INFINITY);
    stop();
    site.assertAlerts(expected);
    assertThat(site.deadLetters()).isEmpty();
  }

  @Override
  public void close() throws IOException {
    live.close();
  }
}
