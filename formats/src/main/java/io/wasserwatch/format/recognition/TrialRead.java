package io.wasserwatch.format.recognition;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FieldHistory;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.table.TableFile;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a file yields, if it is read in the way that was chosen. */
final class TrialRead implements Receiver {
  private static final int RECORDS = 1_000;
  private static final int NUMBERS = 200_000;

  private final Set<String> streams = new HashSet<>();
  private final Set<DeadLetter.Cause> causes = EnumSet.noneOf(DeadLetter.Cause.class);
  private @Nullable DeadLetter firstLetter;
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private long records;
  private long letters;
  private long numbers;

  private Set<String> metadata = Set.of();

  private final FileOrigin origin;

  /** Reads the file's first records, or all. */
  TrialRead(InputFile file, boolean isWhole) throws IOException {
    origin = file.origin(() -> !isWhole && (records + letters >= RECORDS || numbers >= NUMBERS));
    origin.read(file.content(), this);
  }

  @Override
  public void record(List<Observation> found) {
    metadata = ++records == 1 ? WithoutMetadata.in(found) : Set.of();
    for (Observation observation : found) {
      times.accept(observation.time());
      numbers += observation.numbers().length;
      streams.add(observation.stream());
    }
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    letters++;
    causes.add(letter.cause());
    firstLetter = firstLetter == null ? letter : firstLetter;
  }

  FieldHistory fields() {
    return origin.history();
  }

  long rows() {
    return records + letters;
  }

  /** A table keeps its columns on a day on which one is empty, and so gives no stream. */
  DailyFiles.Extent extent(FileDecoder content) {
    Set<String> columns = content instanceof TableFile table ? table.roles().known() : streams;
    return new DailyFiles.Extent(columns, times.getMin(), times.getMax());
  }

  boolean foundRecords() {
    return records > 0;
  }

  boolean failedOn(DeadLetter.Cause cause) {
    return records == 0 && causes.contains(cause);
  }

  /** Why nothing was found. */
  String complaint() {
    return firstLetter == null ? "it holds no records" : firstLetter.reason();
  }

  /** Whether this trial found other streams than that one, and most of them more than once. */
  boolean hasLastingStreamsUnlike(TrialRead other) {
    return !streams.equals(other.streams) && 2L * streams.size() <= times.getCount();
  }

  /** The streams that are metadata, if the file is one record. */
  Set<String> metadata() {
    return metadata;
  }
}
