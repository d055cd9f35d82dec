package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps dead letters in the {@code --dead-letters} file, and a few for the summary. */
public final class DeadLetters implements AutoCloseable {
  private static final int SHOWN = 3;

  private final @Nullable Path path;
  private final OutputStream file;
  private final List<String> first = new ArrayList<>();
  private long count;

  /** Starts the file anew, unless the run resumes an earlier one. */
  public DeadLetters(Settings settings) throws IOException {
    path = settings.find(LocalOptions.DEAD_LETTERS).orElse(null);
    file = path == null ? OutputStream.nullOutputStream() : OutputFile.open(path, settings);
  }

  public synchronized void add(DeadLetter letter) {
    if (count++ < SHOWN) {
      first.add(letter.source() + ": " + letter.reason());
    }
    try {
      file.write(letter.toJson());
      file.write('\n');
      file.flush();
    } catch (IOException full) {
      throw new RunException("cannot write " + path + ": " + full.getMessage(), full);
    }
  }

  /** Shows the first few, and says where all of them are. */
  public synchronized void report(Terminal terminal, @Nullable String topic) {
    if (count == 0) {
      return;
    }
    String kept =
        path != null
            ? "all are in " + path
            : topic != null
                ? "all are on the topic " + topic
                : "--dead-letters FILE keeps them all";
    terminal.say(Words.count(count, "record") + " could not be used; " + kept + ":");
    first.forEach(line -> terminal.say("  " + line));
  }

  /** The failure of a run that found nothing to use. */
  public synchronized RunException nothingUsable() {
    return new RunException(
        count == 0
            ? "the input holds no samples; it needs a column or a field of numbers, and 'wasserwatch inspect' shows what is read"
            : "no usable record in the input; " + first.get(0));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
