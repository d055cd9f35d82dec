package io.wasserwatch.job.edge;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.json.NativeJson;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Records of one stream, collected before the shuffle so that they travel and touch state once. An
 * empty one only corrects the fleet time that the stream's last records were stamped with.
 *
 * @param numbers those of all records, end to end
 * @param ends where each record's numbers end
 * @param provenance null for bounded input, which has no late records
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Bundle(
    Series series,
    NumberLayout layout,
    long[] times,
    long[] ends,
    double[] numbers,
    @Nullable Provenance provenance)
    implements SourceRecord {

  /** Records of samples or curves. */
  public Bundle(
      Series series, long[] times, long[] ends, double[] numbers, @Nullable Provenance provenance) {
    this(series, NumberLayout.PLAIN, times, ends, numbers, provenance);
  }

  public boolean isTimeCorrection() {
    return times.length == 0;
  }

  /** Says where one of a stream's files ends, so that the stream is not silent from there on. */
  public static Bundle ofFileEnd(Series series, long time) {
    return new Bundle(series, new long[] {time}, new long[] {0}, new double[0], null);
  }

  public boolean isFileEnd() {
    return times.length == 1 && numbers.length == 0;
  }

  public int size() {
    return times.length;
  }

  public int start(int record) {
    return record == 0 ? 0 : end(record - 1);
  }

  public int end(int record) {
    return (int) ends[record];
  }

  /** The dead letter for a record of a live bundle that its stream did not take. */
  public DeadLetter refusal(int record, WindowState.Admission why) {
    String stream = series.stream();
    return switch (why) {
      case LATE ->
          deadLetter(
              record,
              DeadLetter.Cause.LATE,
              "too late: "
                  + stream
                  + " has sent later records, and the window has closed; a longer --lateness would wait");
      case TOO_FAR_AHEAD ->
          deadLetter(
              record,
              DeadLetter.Cause.LIMIT,
              stream
                  + " has "
                  + WindowState.OPEN_AHEAD
                  + " windows open ahead of its time already");
      case NO_ROOM ->
          deadLetter(
              record,
              DeadLetter.Cause.LIMIT,
              "the job has no room for the new stream "
                  + stream
                  + "; check --stream-field, or give it more memory");
      case TAKEN -> throw new IllegalArgumentException("the record was taken");
    };
  }

  private DeadLetter deadLetter(int record, DeadLetter.Cause cause, String reason) {
    Provenance from = requireNonNull(provenance);
    byte[] original = from.originals().get(record);
    if (original == null) {
      double[] own = Arrays.copyOfRange(numbers, start(record), end(record));
      Observation.Kind kind = kindOf(own.length);
      original =
          NativeJson.encode(
              new Observation(series.stream(), series.group(), times[record], kind, own, 0));
    }
    KafkaMessage place =
        new KafkaMessage(from.topic(), from.partition(), from.offsets()[record], -1, null, null);
    return new DeadLetter(cause, reason, place.source(), original);
  }

  private Observation.Kind kindOf(int length) {
    return switch (layout) {
      case HISTOGRAM -> Observation.Kind.HISTOGRAM;
      case COUNTER -> Observation.Kind.COUNTER;
      case CUMULATIVE_HISTOGRAM -> Observation.Kind.CUMULATIVE_HISTOGRAM;
      case PLAIN ->
          series.spec().unit() == WindowSpec.Unit.CURVE
              ? Observation.Kind.CURVE
              : length == 1 ? Observation.Kind.READING : Observation.Kind.BATCH;
    };
  }

  /** Whether each record is one reading. */
  public boolean holdsReadings() {
    return layout == NumberLayout.PLAIN
        && numbers.length == size()
        && series.spec().unit() != WindowSpec.Unit.CURVE;
  }
}
