package io.wasserwatch.job.format;

import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.option.Settings;
import java.io.Serializable;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One reading of a file: how its streams are named, and the place that has been reached. */
final class FileOrigin implements Origin {
  private static final long ROW_STEP = 1_000;

  private final Naming naming;
  private final Settings settings;
  private final long now;
  private String unit = "line";
  private long place;
  private long records;

  FileOrigin(Naming naming, Settings settings, long now) {
    this.naming = naming;
    this.settings = settings;
    this.now = now;
    records = naming.firstRow() - 1;
  }

  RecordDecoder decoder(Format format) {
    return new RecordDecoder(settings, format, () -> now, null);
  }

  Gatherer gatherer() {
    return new Gatherer(settings, () -> now);
  }

  /** Moves to the record that starts in this line. */
  FileOrigin atLine(long line) {
    place = line;
    records++;
    return this;
  }

  /** Moves to the next record of a file that has no lines. */
  FileOrigin atNextRecord() {
    unit = "record";
    return atLine(place + 1);
  }

  /** The time of the record, if the order of rows is time. */
  long rowTime() {
    return records * ROW_STEP;
  }

  /** The name of the one stream of a file of curves or batches. */
  String label() {
    return naming.label();
  }

  @Override
  public long time() {
    return naming.has(StandIn.ORDER_AS_TIME) ? rowTime() : Times.NONE;
  }

  @Override
  public String stream() {
    return naming.has(StandIn.FILE_AS_STREAM) ? naming.label() : "";
  }

  @Override
  public boolean idNamesSource() {
    return naming.has(StandIn.ID_AS_SOURCE);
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
  DeadLetter cutShort() {
    return new DeadLetter(
        DeadLetter.Cause.SYNTAX,
        "the file is damaged or cut short after this point",
        source(),
        new byte[0]);
  }

  /** What stands in for something that the file's records lack. */
  enum StandIn {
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
   */
  record Naming(String path, String label, String scope, long firstRow, Set<StandIn> standIns)
      implements Serializable {
    boolean has(StandIn standIn) {
      return standIns.contains(standIn);
    }

    Naming with(StandIn... more) {
      return new Naming(
          path,
          label,
          scope,
          firstRow,
          Stream.concat(standIns.stream(), Stream.of(more))
              .collect(Collectors.toUnmodifiableSet()));
    }
  }
}
