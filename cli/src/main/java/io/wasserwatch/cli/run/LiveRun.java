package io.wasserwatch.cli.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.local.StateFolder;
import io.wasserwatch.cli.local.StateHome;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.NameLease;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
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

  /**
   * Prepares a job whose state goes with the session, unless {@code --state-dir} is given. Each
   * alert is also handed over as it is raised, before it is committed.
   */
  public LiveRun(Session session, Consumer<JsonNode> alerts) throws IOException {
    this(session, settings -> session.scratch().resolve("state"), alerts);
  }

  private LiveRun(Session given, Function<Settings, Path> defaultFolder, Consumer<JsonNode> alerts)
      throws IOException {
    Topics.prepare(given.settings());
    Path folder =
        given
            .settings()
            .find(LocalOptions.STATE_DIR)
            .orElseGet(() -> defaultFolder.apply(given.settings()));
    Settings settings = given.settings().with(LocalOptions.STATE_DIR, folder.toString());
    session = given.with(settings);
    state = new StateFolder(folder);
    if (!state.isPrivate()) {
      session
          .terminal()
          .warn(
              "other users may read the state in "
                  + folder
                  + ", whose mode cannot be set; choose another --state-dir");
    }
    Configuration flink = FlinkOptions.configuration(settings, false);
    if (settings.get(LocalOptions.WEB_UI)) {
      flink.set(RestOptions.BIND_PORT, "8081-8999");
    }
    resumes =
        state.applyTo(
            flink, settings.find(FlinkOptions.STATE_BACKEND).orElse(FlinkOptions.Backend.HEAP));
    NameLease.requireFree(settings);
    Topics.aboutOpenAlerts(settings).ifPresent(session.terminal()::warn);
    outputs = new Outputs(session);
    job = new LocalJob(flink, state.emptyWorkFolder(session.scratch()));

    summary = new Summary(job.metrics(), settings);
    outputs.attach(
        job, Topology.onKafka(job.env(), settings, Outputs.scoring(settings)), summary, alerts);
  }

  static void untilStopped(Session session) throws Exception {
    Terminal terminal = session.terminal();
    AlertPrinter printer = new AlertPrinter(session);
    try (LiveRun run = new LiveRun(session, StateHome::folderFor, printer)) {
      StopRequest stop = StopRequest.listen();
      run.start();
      terminal.say(
          (run.resumes ? "Resuming from the saved state." : "Watching.")
              + " Alerts go to the topic "
              + session.settings().get(KafkaOptions.ALERTS_TOPIC)
              + ". Ctrl-C stops.");
      terminal.say("The state is kept in " + run.session.settings().get(LocalOptions.STATE_DIR));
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
      session
          .terminal()
          .say("Every user of this machine can read Flink's dashboard. It takes no orders.");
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
    Throwable failure = health.failure();
    if (failure != null && health.failedAt() != lastFailure) {
      lastFailure = health.failedAt();
      if (Failures.isOutOfMemory(failure)) {
        // A restart would fill the same heap with the same state.
        throw new ExecutionException(failure);
      }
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
      session
          .terminal()
          .warn("stopped without a last save; the next start goes on from the last checkpoint");
    }
  }

  public void summarize() {
    outputs.finish(summary);
  }

  /** Writes the report, if one is wanted, and returns the line that says where it is. */
  public Optional<String> writeReport(String input) {
    return outputs.writeReport(input, job.metrics());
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
