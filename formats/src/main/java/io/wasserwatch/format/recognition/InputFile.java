package io.wasserwatch.format.recognition;

import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.FileOrigin.Fallback;
import io.wasserwatch.format.decode.FileOrigin.Naming;
import io.wasserwatch.format.decode.RecordDecoder;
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
import java.util.function.Function;

/**
 * A file whose format and schema have been recognised.
 *
 * @param size bytes on disk
 * @param leftOut a sentence for each file that was opened with this one and holds no data
 */
public record InputFile(
    FileDecoder content,
    Naming naming,
    long size,
    Notes decided,
    List<String> leftOut,
    InputSettings settings,
    long opened)
    implements Serializable {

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

  /** What was decided or left out, in short sentences. */
  public List<String> notes() {
    return decided.all();
  }

  /** Those of the notes that a run's summary must show too. */
  public List<String> warnings() {
    return decided.warnings();
  }

  /** Whether this is a table in which each column is a stream of readings. */
  public boolean hasColumnsOfReadings() {
    return content instanceof TableFile table
        && table.shape() == TableShape.READINGS
        && table.roles().keys().isEmpty();
  }

  /** Whether this is a table in which the name of each column of numbers begins with a device. */
  public boolean namesDevices() {
    return content instanceof TableFile table
        && table.roles().values().keySet().stream().allMatch(Vocabulary::beginsWithDevice);
  }

  /** Whether the file has no times, so that its first row is read as second 0. */
  public boolean isTimedByRow() {
    return content instanceof TableFile table
        ? table.timing().columns().isEmpty() && table.shape() != TableShape.SNAPSHOTS
        : content instanceof TsFile || naming.has(Fallback.ORDER_AS_TIME);
  }

  /** Whether a column numbers the file's cycles, so that cycle N is read as second N. */
  public boolean isTimedByCycle() {
    return content instanceof TableFile table
        && Vocabulary.namesCycle(
            table.timing().columns().getOrDefault(TimeColumns.Part.ELAPSED, ""));
  }

  /** Streams the file. Each call gives the same. */
  public void read(Receiver receiver) throws IOException {
    read(() -> false, receiver);
  }

  /** Streams the file until a test, which is asked before each record, says that this is enough. */
  public void read(BooleanSupplier isEnough, Receiver receiver) throws IOException {
    origin(isEnough).read(content, receiver);
  }

  FileOrigin origin(BooleanSupplier isEnough) {
    Function<Format, RecordDecoder> decoders =
        format -> new RecordRecognizer(settings, format, () -> opened, null);
    return new FileOrigin(naming, settings, opened, decoders, isEnough);
  }

  InputFile with(Naming other) {
    return new InputFile(content, other, size, decided, leftOut, settings, opened);
  }

  InputFile with(FileDecoder other, List<String> filesLeftOut) {
    return new InputFile(other, naming, size, decided, List.copyOf(filesLeftOut), settings, opened);
  }
}
