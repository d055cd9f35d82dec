package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.DeadLetters;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.util.function.Consumer;

/** What a run leaves on this machine beside its alerts: files, and the closing summary. */
final class Outputs implements AutoCloseable {
  private final Session session;
  private final DeadLetters deadLetters;

  Outputs(Session session) throws IOException {
    this.session = session;
    deadLetters = new DeadLetters(session.settings());
  }

  /** The sinks are there whatever the options say, so that state restores under any. */
  void attach(LocalJob job, Topology.Results results, Consumer<Alert> alerts) {
    job.deliver(results.alerts(), "local-alerts", alerts);
    job.deliver(results.deadLetters(), "local-dead-letters", deadLetters::add);
  }

  DeadLetters deadLetters() {
    return deadLetters;
  }

  void finish(Summary summary) {
    Settings settings = session.settings();
    summary.lines().forEach(session.terminal()::say);
    deadLetters.report(
        session.terminal(),
        settings.has(KafkaOptions.KAFKA) ? settings.get(KafkaOptions.DEAD_LETTER_TOPIC) : null);
  }

  @Override
  public void close() throws IOException {
    deadLetters.close();
  }
}
