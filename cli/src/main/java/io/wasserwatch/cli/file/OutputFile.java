package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file of JSON Lines beside standard output, written from any thread. */
public final class OutputFile implements AutoCloseable {
  private final Path path;
  private final OutputStream file;
  private final boolean followed;

  /** Starts the file anew, unless the job keeps state and so may resume an earlier run. */
  public OutputFile(Path path, Settings settings) throws IOException {
    this.path = path;
    boolean resumes = settings.has(LocalOptions.STATE_DIR);
    file =
        new BufferedOutputStream(
            Files.newOutputStream(
                path,
                StandardOpenOption.CREATE,
                resumes ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING));
    followed = KafkaOptions.isLive(settings);
  }

  Path path() {
    return path;
  }

  /** Adds a line, which a live job makes visible at once. */
  public synchronized void add(byte[] line) {
    try {
      file.write(line);
      file.write('\n');
      if (followed) {
        file.flush();
      }
    } catch (IOException full) {
      throw failure(full);
    }
  }

  @Override
  public synchronized void close() {
    try {
      file.close();
    } catch (IOException full) {
      throw failure(full);
    }
  }

  private RunException failure(IOException cause) {
    return new RunException("cannot write " + path + ": " + cause.getMessage(), cause);
  }
}
