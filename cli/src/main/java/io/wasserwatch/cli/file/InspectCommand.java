package io.wasserwatch.cli.file;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.stream.SignalNotices;
import io.wasserwatch.job.stream.TimeSorter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
    Rules rules = new Rules(session.settings());
    Map<String, Signal> signals = new HashMap<>();
    TimeSorter readings =
        new TimeSorter(
            one ->
                signals
                    .computeIfAbsent(one.stream(), name -> signalOf(one, rules))
                    .recognize(one.time(), one.numbers()[0]));
    Consumer<Observation> list =
        one ->
            streams
                .computeIfAbsent(Map.entry(one.stream(), one.kind()), key -> new Overview(one))
                .add(one);
    Differences differences = new Differences(list);
    long records =
        inputs.read(
            one -> {
              differences.accept(one);
              if (one.kind() == Observation.Kind.READING && one.numbers().length > 0) {
                inputs.hints().add(one.stream(), new long[] {one.time()});
                readings.accept(one);
              }
            });
    differences.finish(session.terminal());
    readings.flush();
    SignalNotices notices = new SignalNotices();
    signals.values().removeIf(signal -> signal.type().equals(SignalType.GAUGE));
    signals.forEach(
        (stream, signal) -> {
          notices.add(stream, signal.type());
          requireNonNull(streams.get(Map.entry(stream, Observation.Kind.READING)))
              .recognizedAs(signal.type());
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
    notices.take().forEach(session.terminal()::say);
    inputs.hints().take().forEach(session.terminal()::say);
  }

  private static Signal signalOf(Observation first, Rules rules) {
    Series series = new Series(first.stream(), first.group(), WindowSpec.AUTO);
    Signal signal = new Signal();
    signal.declare(rules.of(series).declared(series), true);
    return signal;
  }
}
