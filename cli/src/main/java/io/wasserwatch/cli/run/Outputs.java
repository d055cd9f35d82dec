package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.DeadLetters;
import io.wasserwatch.cli.file.OutputFile;
import io.wasserwatch.cli.file.ScoreFile;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.operator.Scoring;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a run leaves on this machine beside its alerts: files, and the closing summary. */
final class Outputs implements AutoCloseable {
  private final Session session;
  private final DeadLetters deadLetters;
  private final @Nullable ScoreFile scores;

  Outputs(Session session) throws IOException {
    this.session = session;
    Settings settings = session.settings();
    OutputFile.requireDistinct(settings);
    deadLetters = new DeadLetters(settings);
    scores =
        settings.has(LocalOptions.SCORES)
            ? new ScoreFile(settings.get(LocalOptions.SCORES), settings)
            : null;
  }

  /** Whether anything here has a use for scores. */
  static Scoring scoring(Settings settings) {
    return settings.has(LocalOptions.SCORES) ? Scoring.ON : Scoring.OFF;
  }

  /** The sinks are there whatever the options say, so that state restores under any. */
  void attach(LocalJob job, Topology.Results results, Consumer<Alert> alerts) {
    job.deliver(results.alerts(), "local-alerts", alerts);
    job.deliver(results.deadLetters(), "local-dead-letters", deadLetters::add);
    job.deliver(results.scores(), "local-scores", scores == null ? unwanted -> {} : scores::add);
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
    try (scores) {
      deadLetters.close();
    }
  }
}
