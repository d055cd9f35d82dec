package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps dead letters in the {@code --dead-letters} file, and a few to show. */
public final class DeadLetters implements AutoCloseable {
  private static final int SHOWN = 3;

  private final Session session;
  private final @Nullable OutputFile file;
  private final List<String> first = new ArrayList<>();
  private long count;
  private int warnedOf;

  public DeadLetters(Session session) throws IOException {
    this.session = session;
    Path path = session.settings().find(LocalOptions.DEAD_LETTERS).orElse(null);
    file = path == null ? null : new OutputFile(path, session.settings());
  }

  public synchronized void add(DeadLetter letter) {
    String source = PipedInput.named(letter.source(), session);
    if (count++ < SHOWN) {
      first.add(source + ": " + letter.reason());
    }
    if (file != null) {
      file.add(new DeadLetter(letter.cause(), letter.reason(), source, letter.original()).toJson());
    }
  }

  /** Shows the first few as they come, for a run whose end may be far off. */
  public synchronized void warnOfNew() {
    while (warnedOf < first.size()) {
      session.terminal().warn("cannot use " + first.get(warnedOf++));
    }
  }

  /** Shows the first few, and says where all of them are. */
  public synchronized void report(@Nullable String topic) {
    if (count == 0) {
      return;
    }
    String kept =
        file != null
            ? "all are in " + file.path()
            : topic != null
                ? "all are on the topic " + topic
                : "--dead-letters FILE keeps them all";
    session.terminal().say(Words.count(count, "record") + " could not be used; " + kept + ":");
    first.forEach(line -> session.terminal().say("  " + line));
  }

  /**
   * The failure of a run that found nothing to use.
   *
   * @param otherwise what to say if there was no dead letter either
   */
  public synchronized RunException nothingUsable(String otherwise) {
    return new RunException(
        count == 0 ? otherwise : "no usable record in the input; " + first.get(0));
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
