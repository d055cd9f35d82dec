package io.wasserwatch.cli.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.local.StateFolder;
import io.wasserwatch.cli.local.StateHome;
import io.wasserwatch.cli.local.WebServer;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.topic.BrokerWatch;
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
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** The job on Kafka, from its start to a clean stop. */
public final class LiveRun implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(60);

  private final Session session;
  private final Terminal terminal;
  private final StateFolder state;
  private final Outputs outputs;
  private final LocalJob job;
  private final Summary summary;
  private final JobFailures failures;
  private final Optional<Path> resumesFrom;
  private @Nullable WebServer metricsServer;
  private final Set<CounterName> warnedOf = EnumSet.noneOf(CounterName.class);

  /**
   * Prepares a job whose state goes with the session, unless {@code --state-dir} is given. Each
   * alert is also handed over as it is raised, before it is committed.
   */
  public LiveRun(Session session, Consumer<JsonNode> alerts) throws IOException {
    this(session, prepared(session), alerts);
  }

  private static Path prepared(Session session) {
    try (Topics topics = new Topics(session.settings())) {
      topics.prepareJob().ifPresent(session.terminal()::warn);
    }
    return session
        .settings()
        .find(LocalOptions.STATE_DIR)
        .orElse(session.scratch().resolve("state"));
  }

  private LiveRun(Session session, Path folder, Consumer<JsonNode> alerts) throws IOException {
    this.session = session;
    terminal = session.terminal();
    Settings settings = session.settings().with(LocalOptions.STATE_DIR, folder.toString());
    state = new StateFolder(folder);
    if (!state.isPrivate()) {
      terminal.warn(
          "other users may read the state in "
              + folder
              + ", whose mode cannot be set; choose another --state-dir");
    }
    Configuration flink = FlinkOptions.configuration(settings, false);
    if (settings.get(LocalOptions.WEB_UI)) {
      flink.set(RestOptions.BIND_PORT, "8081-8999");
    }
    try {
      resumesFrom =
          state.applyTo(
              flink, settings.find(FlinkOptions.STATE_BACKEND).orElse(FlinkOptions.Backend.HEAP));
      NameLease.requireFree(settings);
    } catch (RunException refused) {
      state.close();
      throw refused;
    }
    failures = new JobFailures(terminal, state, resumesFrom.orElse(null));
    outputs = new Outputs(session.with(settings));
    job = new LocalJob(flink, state.emptyWorkFolder(session.scratch()));

    summary = new Summary(job.metrics(), settings);
    outputs.attach(
        job, Topology.onKafka(job.env(), settings, Outputs.scoring(settings)), summary, alerts);
  }

  static void untilStopped(Session session) throws Exception {
    Terminal terminal = session.terminal();
    Settings settings = session.settings();
    Path folder =
        BrokerWatch.await(
            session,
            topics -> {
              topics.prepareJob().ifPresent(terminal::warn);
              return settings
                  .find(LocalOptions.STATE_DIR)
                  .orElseGet(
                      () ->
                          StateHome.folderFor(
                              System.getenv(),
                              topics.clusterId(),
                              settings.get(KafkaOptions.NAME)));
            });
    AlertPrinter printer = new AlertPrinter(session);
    try (BrokerWatch watch = new BrokerWatch(session);
        LiveRun run = new LiveRun(session, folder, printer)) {
      StopRequest stop = StopRequest.listen();
      run.start();
      terminal.say(
          (run.resumesFrom.isPresent() ? "Resuming from the saved state." : "Watching.")
              + " Alerts go to the topic "
              + settings.get(KafkaOptions.ALERTS_TOPIC)
              + ". Ctrl-C stops.");
      terminal.say("The state is kept in " + folder);
      if (run.resumesFrom.isEmpty()) {
        run.summary.autoWindow().ifPresent(terminal::say);
        run.summary.warmUp().ifPresent(terminal::say);
      }
      try (Progress progress = new Progress(terminal, run.summary::progress)) {
        while (!stop.within(Duration.ofSeconds(1))) {
          printer.flush();
          run.check();
          run.outputs.deadLetters().warnOfNew();
        }
      }
      try {
        run.stop();
      } finally {
        printer.flush();
        run.summarize();
        run.writeReport(Outputs.topics(settings)).ifPresent(terminal::say);
      }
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
      terminal.say("Metrics are at " + metricsServer.address() + "metrics");
    }
    job.start(settings.get(KafkaOptions.NAME));
    if (settings.get(LocalOptions.WEB_UI)) {
      terminal.say("Every user of this machine can read Flink's dashboard. It takes no orders.");
      terminal.say("Flink's dashboard is at " + job.dashboard());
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
      try {
        job.await();
      } catch (JobExecutionException failure) {
        throw health.checkpointAt() == 0 ? failures.cannotStart(failure) : failure;
      }
      throw new RunException("the job has ended");
    }
    outputs.tellNews();
    warnOnce(
        CounterName.STATUSES_DROPPED,
        "the topics of 'status --stream' and the console cannot be written, and detection goes on without them; if one was deleted, create it or restart the job");
    warnOnce(
        CounterName.STREAMS_FORGOTTEN,
        "a stream has had no data for longer than --forget-after, and is learned anew if it returns; --learn-from keeps history of any age");
    failures.follow(health);
  }

  private void warnOnce(CounterName count, String warning) {
    if (metrics().of(count) > 0 && warnedOf.add(count)) {
      terminal.warn(warning);
    }
  }

  /** Saves the state and commits the output, or throws {@link RunException}. */
  public void stop() throws InterruptedException {
    try {
      job.stop(state.savepoints(), STOP_PATIENCE);
    } catch (ExecutionException | TimeoutException unsaved) {
      String cause =
          ExceptionUtils.findThrowable(unsaved, IOException.class).isPresent()
              ? "the state cannot be written: " + state.aboutRoom()
              : "the job is busy, restarting or waiting for Kafka";
      throw new RunException(
          "stopped without a last save, so the next start goes on from the last checkpoint; "
              + cause,
          unsaved);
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
