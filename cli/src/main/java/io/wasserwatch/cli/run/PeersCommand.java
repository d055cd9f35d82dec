package io.wasserwatch.cli.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.control.JobClient;
import io.wasserwatch.cli.file.Inputs;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Table;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.peer.FleetKinds;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wasserwatch peers}. */
@Command(
    name = "peers",
    header = "Show which kinds of sensor the fleet has.",
    description =
        "Cuts the files into windows as run does, and lists the streams that --detect outlier judges by each other. A stream's values are those of its kind's median member times its gain, plus its offset. With --kafka it reads the last million windows of a job that runs with --control.",
    footer = {"  wasserwatch peers readings.csv", "  wasserwatch peers --kafka localhost:9092"})
public final class PeersCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "0..*", description = Inputs.HELP)
  private List<Path> paths = List.of();

  @Override
  protected List<Section> sections() {
    return SimilarCommand.optionsOfWindows();
  }

  @Override
  protected void run(Session session) throws Exception {
    Rules rules = new Rules(session.settings());
    FleetKinds fleet =
        FleetKinds.of(windowsOf(session, rules), series -> rules.of(series).drift(series));
    if (session.json()) {
      fleet.kinds().forEach(kind -> session.terminal().result(jsonOf(kind).toString()));
    } else if (!fleet.kinds().isEmpty()) {
      tableOf(fleet.kinds()).print(session.terminal()::result);
    }
    String found =
        "Found %s of sensor, and %s without peers."
            .formatted(
                Words.count(fleet.kinds().size(), "kind"), Words.count(fleet.alone(), "stream"));
    String rule =
        " A kind is four or more streams of one group and quantity that move together, or have one distribution.";
    session.terminal().say(fleet.kinds().isEmpty() ? found + rule : found);
  }

  private List<PeerWindow> windowsOf(Session session, Rules rules) throws IOException {
    if (paths.isEmpty()) {
      if (!session.settings().has(KafkaOptions.KAFKA)) {
        throw new UsageException("give either files, or --kafka HOST:PORT");
      }
      return JobClient.connect(session).windows().latest();
    }
    Inputs inputs = new Inputs(paths, session);
    List<PeerWindow> windows = new ArrayList<>();
    for (Window window : SimilarCommand.windowsOf(inputs, session.settings())) {
      Metric metric = rules.match(window.series()).metric();
      if (window.isWhole() && metric.canMeasure(window.function())) {
        windows.add(PeerWindow.of(window, metric));
      }
    }
    inputs.warn();
    return windows;
  }

  private static ObjectNode jsonOf(List<FleetKinds.Fit> kind) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    String group = kind.get(0).series().group();
    if (!group.isEmpty()) {
      json.put("group", group);
    }
    ArrayNode streams = json.putArray("streams");
    ArrayNode members = json.putArray("members");
    for (FleetKinds.Fit fit : kind) {
      streams.add(fit.series().stream());
      members
          .addObject()
          .put("stream", fit.series().stream())
          .put("gain", fit.gain())
          .put("offset", fit.offset());
    }
    return json;
  }

  private static Table tableOf(List<List<FleetKinds.Fit>> kinds) {
    Table table = new Table("kind", "stream", "gain", "offset");
    for (int i = 0; i < kinds.size(); i++) {
      for (FleetKinds.Fit fit : kinds.get(i)) {
        table.add(
            Integer.toString(i + 1),
            fit.series().stream(),
            Figures.of(fit.gain()),
            Figures.of(fit.offset()));
      }
    }
    return table;
  }
}
