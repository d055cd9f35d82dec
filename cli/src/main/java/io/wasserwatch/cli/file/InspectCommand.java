package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch inspect}. */
@Command(
    name = "inspect",
    header = "Show what would be read from files.",
    description = "Lists each stream, and says what was decided about each file.",
    footer = {
      "  wasserwatch inspect readings.csv",
      "  wasserwatch inspect logger-exports/ --missing=-200"
    })
public final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @Override
  protected List<Section> sections() {
    return List.of(InputOptions.SECTION, LocalOptions.SECTION.only(LocalOptions.DEAD_LETTERS));
  }

  @Override
  protected void run(Session session) throws IOException {
    Inputs inputs = new Inputs(paths, session);
    inputs.explain();
    Map<Map.Entry<String, Observation.Kind>, Overview> streams = new HashMap<>();
    long records =
        inputs.readAsJudged(
            one -> {
              streams
                  .computeIfAbsent(Map.entry(one.stream(), one.kind()), key -> new Overview(one))
                  .add(one);
              if (one.kind() == Observation.Kind.READING
                  && one.numbers().length > 0
                  && !one.stream().endsWith(SeriesName.RATE_SUFFIX)) {
                inputs.hints().add(one.stream(), new long[] {one.time()}, one.numbers());
              }
            });
    List<Overview> sorted = streams.values().stream().sorted(Overview.ORDER).toList();
    if (session.json()) {
      sorted.forEach(stream -> session.terminal().result(stream.json().toString()));
    } else {
      Table table =
          new Table("stream", "kind", "count", "missing", "min", "max", "first (UTC)", "last");
      sorted.forEach(stream -> table.add(stream.row()));
      table.print(session.terminal()::result);
    }
    session
        .terminal()
        .say(Words.count(records, "record") + " of " + Words.count(sorted.size(), "stream") + ".");
    inputs.hints().take(InputHints.IN_A_FILE).forEach(session.terminal()::say);
  }
}
