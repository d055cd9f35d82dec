package io.wasserwatch.cli.collisions;

import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code wasserwatch collisions}. */
@Command(
    name = "collisions",
    header = "Repeat the paper's experiments, as a table and as plots.",
    description =
        "Compares observed and predicted rates of hash collisions, as in Shand and Becker,"
            + " \"Locality-sensitive hashing in function spaces\".",
    footer = {"  wasserwatch collisions --out plots"})
public final class CollisionsCommand extends Subcommand {
  @CommandLine.Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Draw the plots as PNG files in this folder, which is made if need be.")
  private @Nullable Path folder;

  @CommandLine.Option(
      names = "--seed",
      paramLabel = "N",
      description = "Which functions, points and hashes are drawn. Default: 0.")
  private long seed;

  @Override
  protected void run(Session session) throws IOException {
    if (folder != null) {
      Files.createDirectories(folder);
    }
    Terminal terminal = session.terminal();
    Results results = Results.observe(seed);
    (session.json() ? results.jsonLines() : results.table().lines().toList())
        .forEach(terminal::result);
    if (folder == null) {
      terminal.say("Add --out FOLDER for the plots.");
    } else {
      draw(results, folder).forEach(file -> terminal.say("Drew " + file));
    }
  }

  private static List<Path> draw(Results results, Path folder) throws IOException {
    // Without this, a stale DISPLAY would make Java look for a screen.
    System.setProperty("java.awt.headless", "true");
    try {
      return results.draw(folder);
    } catch (LinkageError | InternalError noFonts) {
      throw new RunException(
          "this Java cannot draw text; install fontconfig, libharfbuzz and a font, or leave out --out",
          noFonts);
    }
  }
}
