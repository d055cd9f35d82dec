package io.wasserwatch.cli.terminal;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the files that a command writes apart from each other, and from those that it reads. */
public final class OutputPaths {
  private static final List<Option<Path>> OUTPUTS =
      List.of(
          LocalOptions.DEAD_LETTERS,
          LocalOptions.SCORES,
          LocalOptions.REPORT,
          LocalOptions.LOG_FILE);

  private OutputPaths() {}

  /**
   * The check before anything is written.
   *
   * @param given the files and folders to read, beside those that the job's options name
   */
  static void check(Settings settings, List<Path> given) throws IOException {
    requireDistinct(settings);
    requireApart(settings, given);
    requireApart(settings, namedByOptions(settings));
    // The log is started before folders are listed, so it cannot wait to see what they hold.
    Path log = settings.find(LocalOptions.LOG_FILE).filter(Files::isRegularFile).orElse(null);
    for (Path folder : given) {
      if (log != null
          && Files.isDirectory(folder)
          && log.toRealPath().startsWith(folder.toRealPath())) {
        throw alsoAnInput(LocalOptions.LOG_FILE, log);
      }
    }
  }

  /** Refuses to overwrite one of the files that are to be read. */
  public static void requireApart(Settings settings, List<Path> inputs) throws IOException {
    for (Option<Path> option : OUTPUTS) {
      Path output = settings.find(option).filter(Files::isRegularFile).orElse(null);
      for (Path input : inputs) {
        if (output != null && Files.exists(input) && Files.isSameFile(input, output)) {
          throw alsoAnInput(option, output);
        }
      }
    }
  }

  private static UsageException alsoAnInput(Option<Path> option, Path path) {
    return new UsageException(
        option.flag() + " " + path + " is also an input; choose another place for it");
  }

  private static List<Path> namedByOptions(Settings settings) {
    return JobOptions.SECTIONS.stream()
        .flatMap(section -> section.options().stream())
        .filter(option -> option.label().equals("FILE"))
        .flatMap(option -> settings.all(option).stream())
        // A schema may stand in place of its file, and need not be a legal path.
        .map(value -> new File(value.toString()))
        .filter(File::isFile)
        .map(File::toPath)
        .toList();
  }

  private static void requireDistinct(Settings settings) {
    Map<Path, Option<Path>> taken = new HashMap<>();
    for (Option<Path> option : OUTPUTS) {
      Path path = settings.find(option).orElse(null);
      boolean isDevice = path != null && Files.exists(path) && !Files.isRegularFile(path);
      Option<Path> other =
          path == null || isDevice ? null : taken.put(path.toAbsolutePath().normalize(), option);
      if (other != null) {
        throw new UsageException(
            "%s and %s both name %s; give each its own file"
                .formatted(other.flag(), option.flag(), path));
      }
    }
  }
}
