package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.OutputPaths;
import io.wasserwatch.cli.terminal.Progress;
import io.wasserwatch.cli.terminal.RowNames;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.job.option.InputOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** The files that a command was given. */
public final class Inputs {
  /** The description of a command's files in its help. */
  public static final String HELP = "Files, folders, or - for standard input.";

  private static final int WARNINGS_SHOWN = 8;

  private final Session session;
  private final List<InputFile> files;
  private final InputHints hints = new InputHints();

  /** Opens the files, and those in the folders. */
  public Inputs(List<Path> given, Session session) throws IOException {
    this.session = session;
    List<Path> paths = new ArrayList<>();
    for (Path path : new LinkedHashSet<>(given)) {
      paths.add(PipedInput.asFile(path, session));
    }
    Set<Path> copies = new HashSet<>(paths);
    given.forEach(copies::remove);
    try {
      files = InputFile.open(paths, copies, InputOptions.of(session.settings()));
    } catch (RunException unusable) {
      throw new RunException(PipedInput.named(Failures.explain(unusable), session), unusable);
    }
    OutputPaths.requireApart(
        session.settings(), files.stream().map(file -> Path.of(file.name())).toList());
    if (bytes() == 0) {
      throw new RunException(names() + ": empty; give a table of numbers, JSON or line protocol");
    }
  }

  /** The first few files, for a sentence. */
  public String names() {
    return Words.some(files.stream().map(this::nameOf).toList(), 3);
  }

  private String nameOf(InputFile file) {
    return PipedInput.named(file.name(), session);
  }

  /** What to say when the files gave neither a sample nor a dead letter. */
  public String noSamples() {
    return names()
        + ": no samples; they need a column or a field of numbers, in a stream that no --include or --exclude leaves out";
  }

  /**
   * The name of the only file, without its ending, if that is a table with a column for each stream
   * of one device.
   */
  public Optional<String> loneTable() {
    return files.stream()
        .filter(file -> files.size() == 1 && file.hasColumnsOfReadings() && !file.namesDevices())
        .map(file -> Path.of(nameOf(file)).getFileName().toString())
        .map(name -> name.replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", ""))
        .findAny();
  }

  /** How to name a moment, if none of the files has times. */
  public Optional<RowNames> rowNames() {
    if (files.stream().allMatch(InputFile::isTimedByCycle)) {
      return Optional.of(new RowNames("cycle", 0));
    }
    return files.stream().allMatch(InputFile::isTimedByRow)
        ? Optional.of(new RowNames("row", 1))
        : Optional.empty();
  }

  public List<InputFile> files() {
    return files;
  }

  public long bytes() {
    return files.stream().mapToLong(InputFile::size).sum();
  }

  /** Reads every file, reports what could not be used, and returns the number of records. */
  public long read(Consumer<Observation> observations) throws IOException {
    try (DeadLetters letters = new DeadLetters(session)) {
      long records =
          read(
              (file, observation) -> observations.accept(observation), letters::add, file -> false);
      if (records == 0) {
        throw letters.nothingUsable(noSamples());
      }
      letters.report(null);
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

  /**
   * Hands over each observation with the number of its file, until a test says that this is enough
   * of the file. Returns the number of records.
   */
  public long read(
      BiConsumer<Integer, Observation> observations,
      Consumer<DeadLetter> letters,
      IntPredicate isEnough)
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
                () -> isEnough.test(file),
                new Receiver() {
                  @Override
                  public void record(List<Observation> record) {
                    records.lazySet(records.get() + (record.isEmpty() ? 0 : 1));
                    record.forEach(observation -> observations.accept(file, observation));
                  }

                  @Override
                  public void skipped(String field, boolean isTruth) {
                    hints.skipped(field, isTruth);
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

  InputHints hints() {
    return hints;
  }

  /** Says all that was decided about the files. */
  void explain() {
    lines(InputFile::notes).forEach(session.terminal()::say);
  }

  private List<String> lines(Function<InputFile, List<String>> notes) {
    List<String> lines = new ArrayList<>();
    for (InputFile file : files) {
      lines.addAll(file.leftOut());
      notes.apply(file).forEach(note -> lines.add(nameOf(file) + ": " + note));
    }
    return lines;
  }

  /** Says what was left out of the files, or guessed. */
  public void warn() {
    List<String> warnings = lines(InputFile::warnings);
    warnings.forEach(session.terminal()::keep);
    warnings.stream().limit(WARNINGS_SHOWN).forEach(session.terminal()::say);
    if (warnings.size() > WARNINGS_SHOWN) {
      String more = Words.count(warnings.size() - WARNINGS_SHOWN, "more note");
      session.terminal().say("'wasserwatch inspect' shows " + more + ".");
    }
  }
}
