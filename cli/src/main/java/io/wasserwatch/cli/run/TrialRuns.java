package io.wasserwatch.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.cli.file.DeadLetters;
import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.cli.report.Report;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.Trials;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.source.FileInput;
import io.wasserwatch.job.source.KafkaInput;
import io.wasserwatch.job.stream.Scoring;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/** Runs the job under several settings, in as few passes over the input as their windows allow. */
final class TrialRuns implements AutoCloseable {
  private static final int BAR = 20;

  private final Session session;

  /** Null for a topic. */
  private final @Nullable Inputs inputs;

  private final DeadLetters letters;
  private Map<String, Range> streams = Map.of();
  private long windows;

  /** The times of a stream's first and last record, and their number. */
  record Range(long first, long last, long records) {
    private Range plus(Range other) {
      return new Range(
          Math.min(first, other.first), Math.max(last, other.last), records + other.records);
    }
  }

  /** Settings that have this in common share a pass. */
  private record Pass(List<?> options, Map<String, WindowSpec> windows) {}

  TrialRuns(@Nullable Inputs inputs, Session session) throws IOException {
    this.inputs = inputs;
    this.session = session;
    letters = new DeadLetters(session);
  }

  /** What the last pass read, by name. */
  Map<String, Range> streams() {
    return streams;
  }

  long windows() {
    return windows;
  }

  /**
   * Returns the firing alerts under each of the settings.
   *
   * @param report takes the alerts and scores, and so goes with one of the settings alone
   */
  List<List<Alert>> run(List<Settings> all, @Nullable Report report) throws Exception {
    Map<Pass, List<Integer>> passes = new LinkedHashMap<>();
    Map<List<?>, Map<String, WindowSpec>> shortened = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      List<?> options = Trials.sharedByWindows(all.get(i));
      List<?> measure = List.of(options, DriftOptions.warmUp(all.get(i)));
      if (inputs != null && !shortened.containsKey(measure)) {
        shortened.put(measure, new FileWindows(inputs, all.get(i)).byStream());
      }
      passes
          .computeIfAbsent(
              new Pass(options, shortened.getOrDefault(measure, Map.of())),
              first -> new ArrayList<>())
          .add(i);
    }
    List<List<Alert>> alerts =
        all.stream().map(any -> Collections.synchronizedList(new ArrayList<Alert>())).toList();
    int done = 0;
    for (Map.Entry<Pass, List<Integer>> pass : passes.entrySet()) {
      List<Integer> members = pass.getValue();
      int before = done;
      pass(
          members.stream()
              .map(all::get)
              .map(one -> inputs == null ? one : BoundedRun.withDevice(inputs, one))
              .toList(),
          pass.getKey().windows(),
          members.stream().map(alerts::get).toList(),
          report,
          share -> (before + share * members.size()) / all.size());
      done += members.size();
    }
    return alerts;
  }

  private void pass(
      List<Settings> trials,
      Map<String, WindowSpec> shortened,
      List<List<Alert>> alerts,
      @Nullable Report report,
      DoubleUnaryOperator shareOfAll)
      throws Exception {
    Settings settings = trials.get(0);
    boolean isFirst = streams.isEmpty();
    Map<String, Range> read = new ConcurrentHashMap<>();
    Configuration flink =
        inputs == null
            ? FlinkOptions.configuration(settings, true)
            : BoundedRun.flinkFor(inputs, settings);
    try (LocalJob job = new LocalJob(flink, session.scratch())) {
      DataStream<SourceRecord> records =
          inputs == null
              ? KafkaInput.read(job.env(), settings)
              : FileInput.read(
                  job.env(),
                  inputs.files(),
                  shortened,
                  settings,
                  job.supplierOf(new AtomicBoolean()));
      job.deliver(records, "ranges", record -> measure(record, read));
      List<Topology.Results> results =
          Topology.ofTrials(records, trials, report == null ? Scoring.OFF : Scoring.ON);
      for (int i = 0; i < trials.size(); i++) {
        job.deliver(results.get(i).alerts(), "alerts", keepFiring(alerts.get(i)));
      }
      Topology.Results first = results.get(0);
      if (isFirst) {
        first.history().notes().forEach(session.terminal()::say);
        job.deliver(first.deadLetters(), "dead letters", letters::add);
        job.deliver(first.notices(), "notices", session.terminal()::say);
      }
      if (report != null) {
        job.deliver(first.scores(), "scores", report::add);
        job.deliver(
            first.alertRecords(),
            "report",
            alert -> report.add(JsonAlerts.parse(new String(alert.json(), UTF_8))));
      }
      // The trials' steps would have the same uids, which only a savepoint needs.
      job.env().getTransformations().forEach(step -> step.setUid(null));
      try (Progress progress =
          new Progress(
              session.terminal(), () -> progress(job.metrics(), read.size(), shareOfAll))) {
        job.start("evaluate");
        job.await();
      }
      windows = job.metrics().of(CounterName.WINDOWS);
    }
    if (read.isEmpty()) {
      throw letters.nothingUsable(
          inputs == null ? Outputs.topics(settings) + ": no samples so far" : inputs.noSamples());
    } else if (isFirst) {
      Optional.ofNullable(inputs).ifPresent(Inputs::warn);
      letters.report(null);
    }
    streams = read;
  }

  private static void measure(SourceRecord record, Map<String, Range> read) {
    if (record instanceof Bundle bundle && bundle.numbers().length > 0) {
      LongSummaryStatistics times = Arrays.stream(bundle.times()).summaryStatistics();
      read.merge(
          bundle.series().stream(),
          new Range(times.getMin(), times.getMax(), times.getCount()),
          Range::plus);
    }
  }

  private static Consumer<Alert> keepFiring(List<Alert> kept) {
    return alert -> {
      if (alert.status() == Alert.Status.FIRING) {
        kept.add(alert);
      }
    };
  }

  /** Streams are judged one after another, once all has been read. */
  private static String progress(JobMetrics metrics, int streams, DoubleUnaryOperator shareOfAll) {
    double judged = metrics.of(GaugeName.STREAMS).sum() / (streams + 1.0);
    double share = shareOfAll.applyAsDouble(Math.min(1, judged));
    int filled = (int) (BAR * share);
    return "[%s%s] %d%%, %s, %s"
        .formatted(
            "#".repeat(filled),
            "-".repeat(BAR - filled),
            Math.round(100 * share),
            Words.count(metrics.of(CounterName.RECORDS), "record"),
            Words.count(metrics.of(CounterName.WINDOWS), "window"));
  }

  @Override
  public void close() {
    letters.close();
  }
}
