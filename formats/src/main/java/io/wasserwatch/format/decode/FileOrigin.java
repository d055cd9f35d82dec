package io.wasserwatch.format.decode;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Format;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.Times;
import java.io.Serializable;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One reading of a file: how its streams are named, and the place that has been reached. */
public final class FileOrigin implements Origin {
  private static final long ROW_STEP = 1_000;

  private final Naming naming;
  private final InputSettings settings;
  private final long now;
  private final Function<Format, RecordDecoder> decoders;
  private String unit = "line";
  private long place;
  private long records;
  private final FieldHistory history;

  public FileOrigin(
      Naming naming, InputSettings settings, long now, Function<Format, RecordDecoder> decoders) {
    this.decoders = decoders;
    this.naming = naming;
    this.settings = settings;
    this.now = now;
    history = naming.fields().copy();
    records = naming.firstRow() - 1;
  }

  public RecordDecoder decoder(Format format) {
    return decoders.apply(format);
  }

  public ObservationCollector collector() {
    return new ObservationCollector(settings, () -> now);
  }

  /** The origin of one of the file's several sheets. */
  public FileOrigin inSheet(String sheet) {
    return new FileOrigin(
        new Naming(
            naming.path() + ", sheet " + sheet,
            SeriesName.join(naming.label(), sheet),
            SeriesName.join(naming.scope(), sheet),
            naming.firstRow(),
            naming.fallbacks(),
            naming.fields()),
        settings,
        now,
        decoders);
  }

  /** Moves to the record that starts in this line. */
  public FileOrigin atLine(long line) {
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

  /** Says that the file ends before its time. */
  public DeadLetter cutShort() {
    return new DeadLetter(
        DeadLetter.Cause.SYNTAX,
        "the file is damaged or cut short after this point",
        source(),
        new byte[0]);
  }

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

    public Naming with(Fallback... more) {
      return new Naming(
          path,
          label,
          scope,
          firstRow,
          Stream.concat(fallbacks.stream(), Stream.of(more))
              .collect(Collectors.toUnmodifiableSet()),
          fields);
    }

    public Naming knowing(FieldHistory shown) {
      return new Naming(path, label, scope, firstRow, fallbacks, shown);
    }
  }
}
