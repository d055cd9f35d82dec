package io.wasserwatch.cli.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.sink.ScoreJson;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** The {@code --scores} file. */
public final class ScoreFile implements AutoCloseable {
  private final Path path;
  private final OutputStream file;
  private final boolean followed;

  /** Starts the file anew, unless the run resumes an earlier one. */
  public ScoreFile(Path path, Settings settings) throws IOException {
    this.path = path;
    file = OutputFile.open(path, settings);
    followed = KafkaOptions.isLive(settings);
  }

  /** Adds a line, which a live job makes visible at once. */
  public void add(Score score) {
    byte[] line = (ScoreJson.of(score) + "\n").getBytes(UTF_8);
    try {
      synchronized (this) {
        file.write(line);
        if (followed) {
          file.flush();
        }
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
