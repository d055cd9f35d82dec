package io.wasserwatch.cli.run;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.control.PublishedWindows;
import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.NearestScan;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.sink.AlertJson;
import io.wasserwatch.job.stream.WindowCutter;
import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch similar}. */
@Command(
    name = "similar",
    header = "Show where and when else the fleet has looked like one window.",
    description =
        "Cuts the files into windows as run does, and lists those nearest to one stream's. Windows of another group or length are left out. With --kafka it searches the last million windows of a job that runs with --control.",
    footer = {
      "  wasserwatch similar pump-7/pressure readings.csv",
      "  wasserwatch similar pump-7/pressure --at 2026-03-01T12:00:00Z history/ --top 5",
      "  wasserwatch similar pump-7/pressure --kafka localhost:9092"
    })
public final class SimilarCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "STREAM",
      description = "The stream whose window is looked for.")
  private String stream = "";

  @Parameters(index = "1..*", paramLabel = "FILE", arity = "0..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @CommandLine.Option(
      names = "--at",
      paramLabel = "TIME",
      description =
          "A time in the window, or near it. An alert's time gives the alert's window. Default: the stream's last window.")
  private @Nullable String at;

  @CommandLine.Option(
      names = "--top",
      paramLabel = "N",
      description = "The windows to show. Default: 10.")
  private int top = 10;

  @Override
  protected List<Section> sections() {
    return optionsOfWindows();
  }

  /** The options of a command that takes windows from files or from a job. */
  static List<Section> optionsOfWindows() {
    return List.of(
        InputOptions.SECTION,
        WindowOptions.SECTION.only(WindowOptions.WINDOW),
        DetectionOptions.METRIC_SECTION,
        KafkaOptions.BROKER_SECTION,
        KafkaOptions.SECTION.only(KafkaOptions.NAME),
        LocalOptions.SECTION.only(LocalOptions.DEAD_LETTERS));
  }

  @Override
  protected void run(Session session) throws IOException {
    if (top < 1) {
      throw new UsageException("--top must be at least 1");
    }
    stream = Normalizer.normalize(stream, Normalizer.Form.NFC);
    long time = at == null ? Long.MAX_VALUE : InputOptions.time("--at", at, session.settings());
    if (!paths.isEmpty()) {
      searchFiles(time, session);
    } else if (session.settings().has(KafkaOptions.KAFKA)) {
      searchJob(time, session);
    } else {
      throw new UsageException("give either files, or --kafka HOST:PORT");
    }
  }

  private void searchJob(long time, Session session) {
    PublishedWindows.SearchResult found =
        JobClient.connect(session).windows().similar(stream, time, top);
    print(
        found.nearest().stream()
            .map(match -> new Found(match.key().stream(), match.key().window(), match.distance()))
            .toList(),
        found.query().metric(),
        session);
    summarize(found.query().window(), found.compared(), session);
  }

  private void searchFiles(long time, Session session) throws IOException {
    Inputs inputs = new Inputs(paths, session);
    Rules rules = new Rules(session.settings());
    List<Window> windows = windowsOf(inputs, session.settings());

    Window query =
        windows.stream()
            .filter(window -> window.stream().equals(stream))
            .min(Comparator.comparing(Window::span, Span.nearestTo(time)))
            .orElseThrow(
                () ->
                    new RunException(
                        Quote.of(stream)
                            + " has no window in "
                            + inputs.names()
                            + "; 'wasserwatch inspect' lists the streams"));
    Metric metric = rules.match(query.series()).metric();
    if (!metric.canMeasure(query.function())) {
      throw new RunException(
          "that window is all zeros, and has no cosine; choose another with --at");
    }
    List<Window> others =
        windows.stream()
            .filter(
                window ->
                    window.series().group().equals(query.series().group())
                        && window.series().spec().equals(query.series().spec())
                        && metric.canMeasure(window.function())
                        && !window.equals(query))
            .toList();
    NearestScan<Window> scan =
        new NearestScan<>(
            top, Comparator.comparing(Window::stream).thenComparingLong(Window::step));
    NearestScan.Operand sought = new NearestScan.Operand(query.function(), metric);
    others.forEach(
        other ->
            scan.offer(() -> other, sought, new NearestScan.Operand(other.function(), metric)));
    print(
        scan.nearest().stream()
            .map(match -> new Found(match.key().stream(), match.key().span(), match.distance()))
            .toList(),
        metric.toString(),
        session);
    inputs.warn();
    summarize(query.span(), others.size(), session);
  }

  private record Found(String stream, Span span, double distance) {}

  private void summarize(Span query, long others, Session session) {
    String window = Quote.of(stream) + " " + TimePhrases.during(query);
    session
        .terminal()
        .say("Compared the window of " + window + " with " + Words.count(others, "other") + ".");
  }

  static List<Window> windowsOf(Inputs inputs, Settings settings) throws IOException {
    WindowCutter cutter =
        new WindowCutter(new Rules(settings), new FileWindows(inputs, settings).byStream());
    inputs.read(cutter::add);
    return cutter.close().flatMap(cut -> cut.windows().stream()).toList();
  }

  private static void print(List<Found> matches, String metric, Session session) {
    Table table = new Table("stream", "window", "distance");
    for (Found window : matches) {
      table.add(window.stream(), TimePhrases.during(window.span()), Figures.of(window.distance()));
      if (session.json()) {
        ObjectNode json =
            JsonNodeFactory.instance
                .objectNode()
                .put("stream", window.stream())
                .put("time", AlertJson.time(window.span().end()));
        json.set("window", AlertJson.window(window.span()));
        json.put("metric", metric).put("distance", window.distance());
        session.terminal().result(json.toString());
      }
    }
    if (!session.json() && !matches.isEmpty()) {
      table.print(session.terminal()::result);
    }
  }
}
