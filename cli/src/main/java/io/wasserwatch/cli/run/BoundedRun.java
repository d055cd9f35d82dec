package io.wasserwatch.cli.run;

import io.wasserwatch.cli.file.DeadLetters;
import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.terminal.AlertPrinter;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.RowNames;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.StopRequest;
import io.wasserwatch.cli.topic.BrokerWatch;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.source.FileInput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.jspecify.annotations.Nullable;

/** Runs the job to the end of its input, and prints the alerts in the order of time. */
final class BoundedRun {
  /** Below this, a second subtask costs more time than it saves. */
  private static final long BYTES_FOR_A_SUBTASK = 8 << 20;

  private static final int MOST_SUBTASKS = 8;

  /** The sort is stable, so an episode that ends at its start still reads in order. */
  private static final Comparator<AlertRecord<String>> ORDER =
      Comparator.comparing(AlertRecord<String>::time)
          .thenComparing(AlertRecord::stream)
          .thenComparing(AlertRecord::type);

  private BoundedRun() {}

  static void onFiles(Inputs inputs, Session session) throws Exception {
    Settings settings = withDevice(inputs, session.settings());
    FileWindows windows = new FileWindows(inputs, settings);
    AtomicBoolean stop =
        StopRequest.listen(
                () ->
                    session
                        .terminal()
                        .say("Judging what has been read; Ctrl-C again exits at once."))
            .flag();
    run(
        session.with(settings),
        inputs.names(),
        inputs.rowNames().orElse(null),
        letters ->
            stop.get()
                ? new CancellationException("stopped before a sample was read")
                : letters.nothingUsable(inputs.noSamples()),
        flinkFor(inputs, settings),
        job ->
            Topology.of(
                FileInput.read(
                    job.env(), inputs.files(), windows.byStream(), settings, job.supplierOf(stop)),
                settings,
                true,
                Outputs.scoring(settings)),
        () -> {
          inputs.warn();
          windows.describe().ifPresent(session.terminal()::say);
        });
    if (stop.get()) {
      throw new CancellationException("stopped; the results are for what had been read");
    }
  }

  /** The columns of a lone table are one device, unless each names its own. */
  static Settings withDevice(Inputs inputs, Settings given) {
    return given.text(DetectionOptions.DEVICE).equals(Optional.of("auto"))
        ? inputs
            .loneTable()
            .map(name -> given.with(DetectionOptions.DEVICE, "=" + name))
            .orElse(given)
        : given;
  }

  static Configuration flinkFor(Inputs inputs, Settings settings) {
    Configuration flink = FlinkOptions.configuration(settings, true);
    if (!settings.has(FlinkOptions.PARALLELISM)) {
      int cores = Math.min(MOST_SUBTASKS, Runtime.getRuntime().availableProcessors());
      flink.set(
          CoreOptions.DEFAULT_PARALLELISM,
          (int) Math.min(cores, 1 + inputs.bytes() / BYTES_FOR_A_SUBTASK));
    }
    return flink;
  }

  static void onKafka(Session session) throws Exception {
    Settings settings = session.settings();
    BrokerWatch.ask(session, Topics::prepareJob).ifPresent(session.terminal()::warn);
    run(
        session,
        Outputs.topics(settings),
        null,
        letters ->
            letters.nothingUsable(
                Outputs.topics(settings)
                    + ": no samples so far; 'wasserwatch send' fills a topic from a file"),
        FlinkOptions.configuration(settings, true),
        job -> Topology.onKafka(job.env(), settings, Outputs.scoring(settings)),
        () ->
            KafkaOptions.output(settings, KafkaOptions.ALERTS_TOPIC)
                .ifPresent(
                    topic -> session.terminal().say("Alerts also go to the topic " + topic + ".")));
  }

  private static void run(
      Session session,
      String input,
      @Nullable RowNames rows,
      Function<DeadLetters, RuntimeException> noSamples,
      Configuration flink,
      Function<LocalJob, Topology.Results> topology,
      Runnable aboutInput)
      throws Exception {
    List<AlertRecord<String>> alerts = Collections.synchronizedList(new ArrayList<>());
    try (Outputs outputs = new Outputs(session);
        LocalJob job = new LocalJob(flink, session.scratch())) {
      Summary summary = new Summary(job.metrics(), session.settings());
      outputs.attach(
          job, topology.apply(job), summary, alert -> alerts.add(JsonAlerts.recordOf(alert)));
      try (Progress progress = new Progress(session.terminal(), summary::progress)) {
        job.start(session.settings().get(KafkaOptions.NAME));
        job.await();
      }
      if (job.metrics().of(GaugeName.STREAMS).sum() == 0) {
        throw noSamples.apply(outputs.deadLetters());
      }
      new AlertPrinter(session, line -> rows == null ? line : rows.in(line))
          .printWorst(
              alerts.stream()
                  .sorted(ORDER)
                  .map(JsonAlerts::jsonOf)
                  .map(alert -> rows != null && session.json() ? rows.in(alert) : alert)
                  .toList(),
              session.settings().get(LocalOptions.TOP))
          .ifPresent(session.terminal()::say);
      aboutInput.run();
      Optional.ofNullable(rows).ifPresent(outputs::nameRows);
      outputs.finish(summary);
      outputs.writeReport(input, job.metrics()).ifPresent(session.terminal()::say);
    }
  }
}
