package io.wasserwatch.format.recognition;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FieldHistory;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a file's first records, to see whether the way that was chosen yields anything. */
final class TrialRead implements Receiver {
  private static final int RECORDS = 1_000;
  private static final int NUMBERS = 200_000;

  private final Set<String> streams = new HashSet<>();
  private final Set<DeadLetter.Cause> causes = EnumSet.noneOf(DeadLetter.Cause.class);
  private @Nullable DeadLetter firstLetter;
  private int records;
  private int letters;
  private long numbers;
  private int observations;
  private Set<String> metadata = Set.of();

  private final FieldHistory fields;

  private TrialRead(FieldHistory fields) {
    this.fields = fields;
  }

  static TrialRead of(FileDecoder content, FileOrigin origin) throws IOException {
    TrialRead trial = new TrialRead(origin.history());
    InputFile.read(
        content,
        origin,
        () -> trial.records + trial.letters >= RECORDS || trial.numbers >= NUMBERS,
        trial);
    return trial;
  }

  @Override
  public void record(List<Observation> found) {
    metadata = ++records == 1 ? WithoutMetadata.in(found) : Set.of();
    for (Observation observation : found) {
      observations++;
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
    return fields;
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
    return !streams.equals(other.streams) && 2 * streams.size() <= observations;
  }

  /** The streams that are metadata, if the file is one record. */
  Set<String> metadata() {
    return metadata;
  }
}
