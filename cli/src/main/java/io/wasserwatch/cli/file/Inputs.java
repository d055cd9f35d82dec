package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.format.InputFile;
import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.format.Receiver;
import io.wasserwatch.job.option.Option;
import io.wasserwatch.job.option.RunException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The files that a command was given. */
public final class Inputs {
  /** The description of a command's files in its help. */
  public static final String HELP = "Files, folders, or - for standard input.";

  private static final int WARNINGS_SHOWN = 8;

  private final Session session;
  private final List<InputFile> files;

  /** Opens the files. Standard input and pipes are copied first, since they are read twice. */
  public Inputs(List<Path> given, Session session) throws IOException {
    this.session = session;
    List<Path> paths = new ArrayList<>();
    for (Path path : new LinkedHashSet<>(given)) {
      boolean isPipe = Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
      paths.add(path.toString().equals("-") || isPipe ? copyOf(path, isPipe) : path);
    }
    files = InputFile.open(paths, session.settings());
    if (files.isEmpty()) {
      throw new RunException("there is no file to read in " + given.get(0));
    }
    for (Option<Path> output : LocalOptions.OUTPUT_FILES) {
      OutputFile.requireApart(output, session.settings(), files);
    }
  }

  private Path copyOf(Path path, boolean isPipe) throws IOException {
    Path copy =
        Files.createTempDirectory(session.scratch(), "")
            .resolve(isPipe ? path.getFileName().toString() : "stdin");
    try (InputStream in = isPipe ? Files.newInputStream(path) : session.terminal().in()) {
      Files.copy(in, copy);
    }
    return copy;
  }

  public List<InputFile> files() {
    return files;
  }

  public long bytes() {
    return files.stream().mapToLong(InputFile::size).sum();
  }

  /** Reads every file, reports what could not be used, and returns the number of records. */
  public long read(Consumer<Observation> observations) throws IOException {
    try (DeadLetters letters = new DeadLetters(session.settings())) {
      long records = read((file, observation) -> observations.accept(observation), letters::add);
      if (records == 0) {
        throw letters.nothingUsable();
      }
      letters.report(session.terminal(), null);
      return records;
    }
  }

  /** The same, with running totals turned into rates and differences, as the job judges them. */
  long readAsJudged(Consumer<Observation> observations) throws IOException {
    Differences differences = new Differences(observations);
    long records = read(differences);
    differences.finish(session.terminal());
    return records;
  }

  /** Hands over each observation with the number of its file. Returns the number of records. */
  public long read(BiConsumer<Integer, Observation> observations, Consumer<DeadLetter> letters)
      throws IOException {
    AtomicLong records = new AtomicLong();
    try (Progress progress =
        new Progress(
            session.terminal(), () -> "reading: " + Words.count(records.get(), "record"))) {
      for (int i = 0; i < files.size(); i++) {
        Integer file = i;
        files
            .get(i)
            .read(
                new Receiver() {
                  @Override
                  public void record(List<Observation> record) {
                    records.lazySet(records.get() + (record.isEmpty() ? 0 : 1));
                    record.forEach(observation -> observations.accept(file, observation));
                  }

                  @Override
                  public void deadLetter(DeadLetter letter) {
                    letters.accept(letter);
                  }
                });
      }
    }
    return records.get();
  }

  /** Says what was left out of the files, or guessed. */
  public void warn() {
    List<String> warnings =
        files.stream()
            .flatMap(file -> file.warnings().stream().map(text -> file.name() + ": " + text))
            .toList();
    warnings.stream().limit(WARNINGS_SHOWN).forEach(session.terminal()::say);
    if (warnings.size() > WARNINGS_SHOWN) {
      session
          .terminal()
          .say(
              "'wasserwatch inspect' shows "
                  + Words.count(warnings.size() - WARNINGS_SHOWN, "more note")
                  + ".");
    }
  }
}
