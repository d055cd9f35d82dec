package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.text.Times;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.ZipException;

/** One reading of a file: how its streams are named, and the place that has been reached. */
public final class FileOrigin implements Origin {
  private static final long ROW_STEP = 1_000;

  private final Naming naming;
  private final InputSettings settings;
  private final long now;
  private final Function<Format, RecordDecoder> decoders;
  private final BooleanSupplier isEnough;
  private String unit = "line";
  private long place;
  private long records;
  private boolean isCutShort;
  private final FieldHistory history;

  /** Takes a test that is asked before each record, and ends the reading. */
  public FileOrigin(
      Naming naming,
      InputSettings settings,
      long now,
      Function<Format, RecordDecoder> decoders,
      BooleanSupplier isEnough) {
    this.isEnough = isEnough;
    this.decoders = decoders;
    this.naming = naming;
    this.settings = settings;
    this.now = now;
    history = naming.fields().copy();
    records = naming.firstRow() - 1;
  }

  /** Reads the file. If it breaks off, a last dead letter says so. */
  public void read(FileDecoder content, Receiver receiver) throws IOException {
    try {
      content.read(this, receiver);
    } catch (EOFException | ZipException damaged) {
      isCutShort = true;
    } catch (EnoughRead enough) {
      return;
    }
    if (isCutShort) {
      String reason = "the file is damaged or cut short after this point";
      receiver.deadLetter(new DeadLetter(DeadLetter.Cause.SYNTAX, reason, source(), new byte[0]));
    }
  }

  /** Stops at each line of the file, but makes a dead letter of one that is too long. */
  public void eachLine(TextFile file, Receiver receiver, Consumer<Lines> action)
      throws IOException {
    try (Lines lines = file.lines()) {
      while (lines.advance()) {
        if (lines.isTooLong()) {
          receiver.deadLetter(
              Limits.tooLong().letter(atLine(lines.number()).source(), lines.copy()));
        } else {
          action.accept(lines);
        }
      }
      isCutShort = lines.isCutShort();
    }
  }

  public RecordDecoder decoder(Format format) {
    return decoders.apply(format);
  }

  public ObservationCollector collector() {
    return new ObservationCollector(settings, () -> now);
  }

  /** The origin of one of the file's several sheets. */
  public FileOrigin inSheet(String sheet) {
    String path = naming.path() + ", sheet " + sheet;
    String label = SeriesName.join(naming.label(), sheet);
    Naming own = naming.as(path, label, SeriesName.join(naming.scope(), sheet), naming.firstRow());
    return new FileOrigin(own, settings, now, decoders, isEnough);
  }

  /** Moves to the record that starts in this line. */
  public FileOrigin atLine(long line) {
    if (isEnough.getAsBoolean()) {
      throw new EnoughRead();
    }
    place = line;
    records++;
    return this;
  }

  /** Moves to the next record of a file that has no lines. */
  public FileOrigin atNextRecord() {
    unit = "record";
    return atLine(place + 1);
  }

  /** The time of the record, if the order of rows is time. */
  public long rowTime() {
    return records * ROW_STEP;
  }

  /** The name of the one stream of a file of curves or batches. */
  public String label() {
    return naming.label();
  }

  @Override
  public long time() {
    return naming.has(Fallback.ORDER_AS_TIME) ? rowTime() : Times.NONE;
  }

  @Override
  public String stream() {
    return naming.has(Fallback.FILE_AS_STREAM) ? naming.label() : "";
  }

  @Override
  public boolean idNamesSource() {
    return naming.has(Fallback.ID_AS_SOURCE);
  }

  @Override
  public FieldHistory history() {
    return history;
  }

  @Override
  public String scope() {
    return naming.scope();
  }

  @Override
  public String source() {
    return naming.path() + ", " + unit + " " + place;
  }

  private static final class EnoughRead extends RuntimeException {}

  /** What stands in for something that the file's records lack. */
  public enum Fallback {
    FILE_AS_STREAM,
    ORDER_AS_TIME,
    ID_AS_SOURCE
  }

  /**
   * How the file's streams are named and timed.
   *
   * @param label the file's name without its ending
   * @param scope what stands before the names of columns; empty for a file on its own
   * @param firstRow the number of rows in the files that this one continues
   * @param fields what the first records show
   */
  public record Naming(
      String path,
      String label,
      String scope,
      long firstRow,
      Set<Fallback> fallbacks,
      FieldHistory fields)
      implements Serializable {
    public boolean has(Fallback fallback) {
      return fallbacks.contains(fallback);
    }

    public Naming with(Fallback fallback) {
      Set<Fallback> all = EnumSet.of(fallback);
      all.addAll(fallbacks);
      return new Naming(path, label, scope, firstRow, all, fields);
    }

    public Naming as(String newPath, String newLabel, String newScope, long rowsBefore) {
      return new Naming(newPath, newLabel, newScope, rowsBefore, fallbacks, fields);
    }

    public Naming knowing(FieldHistory shown) {
      return new Naming(path, label, scope, firstRow, fallbacks, shown);
    }
  }
}
