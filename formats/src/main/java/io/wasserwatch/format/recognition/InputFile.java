package io.wasserwatch.format.recognition;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.table.TableFile;
import io.wasserwatch.format.table.TimeColumns;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Vocabulary;
import io.wasserwatch.format.ts.TsFile;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** A file whose format and schema have been recognised. */
public final class InputFile implements Serializable {
  private final long size;
  private final FileDecoder content;
  private final FileOrigin.Naming naming;
  private final Notes notes;
  private final List<String> leftOut;
  private final InputSettings settings;
  private final long opened;

  InputFile(
      long size,
      FileDecoder content,
      FileOrigin.Naming naming,
      Notes notes,
      List<String> leftOut,
      InputSettings settings,
      long opened) {
    this.size = size;
    this.content = content;
    this.naming = naming;
    this.notes = notes;
    this.leftOut = List.copyOf(leftOut);
    this.settings = settings;
    this.opened = opened;
  }

  /**
   * The files, and those in the folders, in a stable order. A file in a folder that holds no data
   * is left out, and named by the first file's {@link #leftOut()}.
   *
   * @param copies those of the files that are temporary copies of pipes, whose folder must be in no
   *     stream's name
   * @throws RunException if a named file is missing or unusable, or no file is left
   */
  public static List<InputFile> open(
      List<Path> filesOrFolders, Set<Path> copies, InputSettings settings) {
    return new FileOpener(settings).open(filesOrFolders, copies);
  }

  public String name() {
    return naming.path();
  }

  /** Bytes on disk. */
  public long size() {
    return size;
  }

  /** What was decided or left out, in short sentences. */
  public List<String> notes() {
    return notes.all();
  }

  /** Those of the notes that a run's summary must show too. */
  public List<String> warnings() {
    return notes.warnings();
  }

  /** A sentence for each file that was opened with this one and holds no data. */
  public List<String> leftOut() {
    return leftOut;
  }

  /** Whether this is a table in which each column is a stream of readings. */
  public boolean hasColumnsOfReadings() {
    return content instanceof TableFile table
        && table.schema().shape() == TableShape.READINGS
        && table.schema().roles().keys().isEmpty();
  }

  /** Whether the file has no times, so that its first row is read as second 0. */
  public boolean isTimedByRow() {
    return content instanceof TableFile table
        ? table.schema().timing().columns().isEmpty()
            && table.schema().shape() != TableShape.SNAPSHOTS
        : content instanceof TsFile || naming.has(FileOrigin.Fallback.ORDER_AS_TIME);
  }

  /** Whether a column numbers the file's cycles, so that cycle N is read as second N. */
  public boolean isTimedByCycle() {
    return content instanceof TableFile table
        && Vocabulary.namesCycle(
            table.schema().timing().columns().getOrDefault(TimeColumns.Part.ELAPSED, ""));
  }

  /** Streams the file. Each call gives the same. */
  public void read(Receiver receiver) throws IOException {
    content.read(origin(naming, settings, opened), receiver);
  }

  /** Streams the file until a test, which is asked after each record, says that this is enough. */
  public void read(BooleanSupplier isEnough, Receiver receiver) throws IOException {
    read(content, origin(naming, settings, opened), isEnough, receiver);
  }

  static void read(
      FileDecoder content, FileOrigin origin, BooleanSupplier isEnough, Receiver receiver)
      throws IOException {
    Runnable check =
        () -> {
          if (isEnough.getAsBoolean()) {
            throw new EnoughRead();
          }
        };
    try {
      content.read(
          origin,
          new Receiver() {
            @Override
            public void record(List<Observation> observations) {
              receiver.record(observations);
              check.run();
            }

            @Override
            public void skipped(String field, boolean isTruth) {
              receiver.skipped(field, isTruth);
            }

            @Override
            public void deadLetter(DeadLetter letter) {
              receiver.deadLetter(letter);
              check.run();
            }
          });
    } catch (EnoughRead enough) {
      // The rest of the file is not needed.
    }
  }

  private static final class EnoughRead extends RuntimeException {
    EnoughRead() {
      super(null, null, false, false);
    }
  }

  static FileOrigin origin(FileOrigin.Naming naming, InputSettings settings, long now) {
    return new FileOrigin(
        naming, settings, now, format -> new RecordRecognizer(settings, format, () -> now, null));
  }
}
