package io.wasserwatch.cli.run;

import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.local.StateFolder;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.jspecify.annotations.Nullable;

/** The job on Kafka, from its start to a clean stop. */
public final class LiveRun implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(60);

  /** A job that fails this often before its first checkpoint is not going to work. */
  private static final int FALSE_STARTS = 3;

  private final Session session;
  private final StateFolder state;
  private final Outputs outputs;
  private final LocalJob job;
  private final Summary summary;
  private final boolean resumes;
  private @Nullable WebServer metricsServer;
  private long lastFailure;
  private int failures;
  private final Set<CounterName> warnedOf = EnumSet.noneOf(CounterName.class);

  /** Prepares the job. Each alert is also handed over as it is raised, before it is committed. */
  public LiveRun(Session session, Consumer<Alert> alerts) throws IOException {
    this.session = session;
    Settings settings = session.settings();
    Topics.prepare(settings);
    state =
        new StateFolder(
            settings.find(LocalOptions.STATE_DIR).orElse(session.scratch().resolve("state")));
    Configuration flink = FlinkOptions.configuration(settings, false);
    if (settings.get(LocalOptions.WEB_UI)) {
      flink.set(RestOptions.BIND_PORT, "8081-8999");
    }
    resumes =
        state.applyTo(
            flink, settings.find(FlinkOptions.STATE_BACKEND).orElse(FlinkOptions.Backend.HEAP));
    outputs = new Outputs(session);
    job = new LocalJob(flink, state.emptyWorkFolder(session.scratch()));
    summary = new Summary(job.metrics(), settings);
    outputs.attach(
        job,
        Topology.onKafka(job.env(), settings, Outputs.scoring(settings)),
        summary,
        alerts.andThen(summary::note));
  }

  static void untilStopped(Session session) throws Exception {
    Terminal terminal = session.terminal();
    AlertPrinter printer = new AlertPrinter(session);
    try (LiveRun run = new LiveRun(session, alert -> printer.accept(AlertJson.of(alert)))) {
      StopRequest stop = StopRequest.listen();
      run.start();
      if (!session.settings().has(LocalOptions.STATE_DIR)) {
        terminal.warn(
            "without --state-dir, a restart will learn every stream again and repeat its alerts");
      }
      terminal.say(
          (run.resumes ? "Resuming from the saved state." : "Watching.")
              + " Alerts go to the topic "
              + session.settings().get(KafkaOptions.ALERTS_TOPIC)
              + ". Ctrl-C stops.");
      if (!run.resumes) {
        run.summary.autoWindow().ifPresent(terminal::say);
        run.summary.warmUp().ifPresent(terminal::say);
      }
      try (Progress progress = new Progress(terminal, run.summary::progress)) {
        while (!stop.within(Duration.ofMillis(500))) {
          printer.flush();
          run.check();
          run.outputs.deadLetters().warnOfNew();
        }
      }
      run.stop();
      printer.flush();
      run.summarize();
      run.writeReport(Outputs.topics(session.settings())).ifPresent(terminal::say);
    }
  }

  public void start() throws Exception {
    Settings settings = session.settings();
    if (settings.has(LocalOptions.METRICS_PORT)) {
      metricsServer =
          new WebServer(
              settings.get(LocalOptions.METRICS_HOST),
              settings.get(LocalOptions.METRICS_PORT),
              exchange ->
                  WebServer.reply(
                      exchange, 200, "text/plain; version=0.0.4", job.metrics().toPrometheus()));
      session.terminal().say("Metrics are at " + metricsServer.address() + "metrics");
    }
    job.start(settings.get(KafkaOptions.NAME));
    if (session.settings().get(LocalOptions.WEB_UI)) {
      session.terminal().say("Flink's dashboard is at " + job.dashboard());
    }
  }

  public JobMetrics metrics() {
    return job.metrics();
  }

  /**
   * Tells of newly chosen windows, warns of a failure that the job restarts after, and throws one
   * that it cannot get past.
   */
  public void check() throws Exception {
    LocalJob.Health health = job.health();
    if (health.ended()) {
      job.await();
      throw new RunException("the job has ended");
    }
    outputs.tellNews();
    warnOnce(
        CounterName.STREAMS_FORGOTTEN,
        "a stream has had no data for longer than --forget-after, and is learned anew if it returns; --learn-from keeps history of any age");
    warnOnce(
        CounterName.TRANSACTIONS_LOST,
        "Kafka aborted output that a checkpoint had covered, as it does when a job stays down for longer than the transaction timeout; 'wasserwatch alerts --kafka-property isolation.level=read_uncommitted' shows the lost alerts");
    warnOnce(
        CounterName.TRANSACTIONS_IN_DOUBT,
        "the broker no longer knows whether the last run's last output was committed; it was, if that run stopped cleanly");
    Throwable failure = health.failure();
    if (failure != null && health.failedAt() != lastFailure) {
      lastFailure = health.failedAt();
      if (++failures >= FALSE_STARTS && !health.hasCheckpoint()) {
        throw new RunException("the job cannot start: " + Failures.explain(failure), failure);
      }
      session.terminal().warn("restarting from the last checkpoint: " + Failures.explain(failure));
    }
  }

  private void warnOnce(CounterName count, String warning) {
    if (metrics().of(count) > 0 && warnedOf.add(count)) {
      session.terminal().warn(warning);
    }
  }

  /** Saves the state, and commits the output. */
  public void stop() throws InterruptedException {
    try {
      job.stop(state.savepoints(), STOP_PATIENCE);
    } catch (ExecutionException | TimeoutException unsaved) {
      String loss =
          session.settings().has(LocalOptions.STATE_DIR)
              ? "the next start goes on from the last checkpoint"
              : "any output since the last checkpoint may be missing from the topics";
      session.terminal().warn("stopped without a last save; " + loss);
    }
  }

  public void summarize() {
    outputs.finish(summary);
  }

  /** Writes the report, if one is wanted, and returns the line that says where it is. */
  public Optional<String> writeReport(String input) {
    return outputs.writeReport(input, job.metrics(), summary);
  }

  @Override
  public void close() throws IOException {
    try (state;
        outputs;
        WebServer server = metricsServer) {
      job.close();
    }
  }
}
