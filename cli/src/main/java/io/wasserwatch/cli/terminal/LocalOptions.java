package io.wasserwatch.cli.terminal;

import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The options that only make sense where the command runs, not on a cluster. */
public final class LocalOptions {
  public static final Section SECTION = Section.of("On this machine");

  public static final Option<Path> DEAD_LETTERS =
      SECTION.optional(
          "dead-letters",
          "FILE",
          Values::path,
          "Write each unusable record here, with the reason, as JSON Lines.");

  public static final Option<Path> SCORES =
      SECTION.optional(
          "scores",
          "FILE",
          Values::path,
          "Write each window's distance, threshold and state here, as JSON Lines.");
  public static final Option<Path> REPORT =
      SECTION.optional(
          "report", "FILE", Values::path, "Write a web page of the alerts here when the run ends.");
  public static final Option<Integer> TOP =
      SECTION.value(
          "top",
          "N",
          "10",
          LocalOptions::positive,
          "How many of the worst incidents a run on files prints as text.");
  public static final Option<Path> STATE_DIR =
      SECTION.optional(
          "state-dir",
          "FOLDER",
          Values::path,
          "Where a live job keeps its state. Default: under `$XDG_STATE_HOME/wasserwatch` or `~/.local/state/wasserwatch`.");

  public static final Option<Boolean> WEB_UI =
      SECTION.toggle(
          "web-ui",
          "Serve Flink's dashboard on loopback, read-only, to every user of the machine.");

  public static final Option<Integer> METRICS_PORT =
      SECTION.optional(
          "metrics-port",
          "N",
          Values.whole(0, 65_535),
          "Serve a live job's metrics to Prometheus on this port.");

  public static final Option<String> METRICS_HOST =
      SECTION.value(
          "metrics-host",
          "ADDRESS",
          "127.0.0.1",
          Values::text,
          "The address that serves them; `0.0.0.0` for all.");

  static final Option<Path> LOG_FILE =
      SECTION.optional(
          "log-file",
          "FILE",
          Values::path,
          "Keep Flink's and Kafka's warnings here. Default: a temporary file, deleted at the end.");

  private LocalOptions() {}

  /** Every option that a {@code --config} file may hold. */
  public static List<Section> withThoseOfTheJob() {
    return Stream.concat(JobOptions.SECTIONS.stream(), Stream.of(SECTION)).toList();
  }

  private static int positive(String text) {
    if (!text.matches("[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException("write a whole number from 1 up");
    }
    return Integer.parseInt(text);
  }
}
