package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.job.format.InputFile;
import io.wasserwatch.job.option.Option;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.option.UsageException;
import io.wasserwatch.job.rule.DriftOptions;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A file of results beside standard output. */
public final class OutputFile {
  private OutputFile() {}

  /** Starts the file anew, unless the job keeps state and so may resume an earlier run. */
  public static OutputStream open(Path path, Settings settings) throws IOException {
    for (Path references : settings.all(DriftOptions.REFERENCES)) {
      if (Files.exists(path) && Files.exists(references) && Files.isSameFile(path, references)) {
        throw new UsageException(path + " holds the --references; choose another place for output");
      }
    }
    boolean resumes = settings.has(LocalOptions.STATE_DIR);
    return new BufferedOutputStream(
        Files.newOutputStream(
            path,
            StandardOpenOption.CREATE,
            resumes ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING));
  }

  /** Refuses two options that name one file. */
  public static void requireDistinct(Settings settings) {
    Map<Path, Option<Path>> taken = new HashMap<>();
    for (Option<Path> option : LocalOptions.OUTPUT_FILES) {
      Path path = settings.find(option).orElse(null);
      boolean isDevice = path != null && Files.exists(path) && !Files.isRegularFile(path);
      Option<Path> other =
          path == null || isDevice ? null : taken.put(path.toAbsolutePath().normalize(), option);
      if (other != null) {
        throw new UsageException(
            other.flag()
                + " and "
                + option.flag()
                + " both name "
                + path
                + "; give each its own file");
      }
    }
  }

  /** Refuses to overwrite one of the files that are to be read. */
  static void requireApart(Option<Path> option, Settings settings, List<InputFile> inputs)
      throws IOException {
    Optional<Path> output = settings.find(option).filter(Files::exists);
    for (InputFile input : inputs) {
      Path read = Path.of(input.name());
      if (output.isPresent() && Files.exists(read) && Files.isSameFile(read, output.get())) {
        throw new UsageException(
            option.flag() + " " + output.get() + " is also an input; choose another place for it");
      }
    }
  }
}
