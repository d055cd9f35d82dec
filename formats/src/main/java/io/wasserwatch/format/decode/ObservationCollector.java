package io.wasserwatch.format.decode;

import io.wasserwatch.detect.signal.Differencer;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.Domain;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Observation.Kind;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.Histogram;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the observations of one record at a time. Every format's numbers pass through here, so
 * missing values, limits and the choice of streams mean the same in all of them.
 */
public final class ObservationCollector {
  private static final double[] NOTHING = {};
  private static final long EARLIEST = Instant.parse("1600-01-01T00:00:00Z").toEpochMilli();
  private static final int MOST_SKIPPED = 50;
  private static final long TEN_YEARS = Duration.ofDays(3_653).toMillis();

  private final Literals literals;
  private final Selection selection;
  private final @Nullable Domain domain;
  private final LongSupplier clock;
  private final List<Observation> found = new ArrayList<>();
  private @Nullable Rejection fault;
  private long latest;
  private long nameCharacters;

  /** Whether each field that this record is the first to skip holds true and false. */
  private final Map<String, Boolean> skipped = new LinkedHashMap<>();

  private final Set<String> skippedFields = new HashSet<>();

  /** Tells apart the counters of the current series that share its name; 0 if nothing does. */
  private int source;

  public ObservationCollector(InputSettings settings, LongSupplier clock) {
    literals = new Literals(settings);
    selection = new Selection(settings);
    domain = settings.domain();
    this.clock = clock;
  }

  public Literals literals() {
    return literals;
  }

  public ZoneId zone() {
    return literals.zone();
  }

  /** Whether {@code --include} and {@code --exclude} let the stream through. */
  public boolean wants(String stream) {
    return selection.wants(stream);
  }

  public boolean isCounter(String stream) {
    return selection.isCounter(stream);
  }

  /** The value of the tag that {@code --group-field} names; else empty. */
  public String groupAmong(Map<String, String> tags) {
    return selection.groupAmong(tags);
  }

  /**
   * Begins a series, and returns its name. The source is a hash of what else tells its counters
   * apart, or 0.
   */
  public String series(String measurement, SortedMap<String, String> tags, int otherSource) {
    SortedMap<String, String> naming = selection.naming(tags);
    source = otherSource + (naming.size() == tags.size() ? 0 : tags.toString().hashCode());
    return SeriesName.of(measurement, naming);
  }

  /** Takes a true/false field of a series, if {@code --value-field} asks for it. */
  public void truth(String series, String field, String group, long time, boolean value) {
    if (selection.namesField(field)) {
      field(series, field, group, time, value ? 1 : 0);
    } else if (selection.wantsField(field)) {
      skip(field, field, true);
    }
  }

  /** Notes a field that is not read, under the name that it has where it first comes. */
  public void skip(String field, String name, boolean isTruth) {
    if (skippedFields.size() < MOST_SKIPPED && skippedFields.add(field)) {
      skipped.put(name, isTruth);
    }
  }

  /** Takes one field of a series, unless {@code --value-field} asks for others. */
  public void field(String series, String field, String group, long time, double value) {
    if (selection.wantsField(field)) {
      Limits.checkName(series);
      part(() -> reading(SeriesName.join(series, field), group, time, value));
    }
  }

  public void reading(String stream, String group, long stated, double value) {
    if (!admits(stream, stated)) {
      return;
    }
    long time = literals.repeatedHour().resolve(stream, stated);
    if (isCounter(stream)) {
      addCounter(stream + SeriesName.RATE_SUFFIX, group, time, 0, value);
    } else {
      boolean missing = literals.isMissing(value);
      double[] numbers = missing ? NOTHING : new double[] {value + 0.0};
      add(stream, group, time, Kind.READING, numbers, missing ? 1 : 0);
    }
  }

  /** A running total that began at the given time, or at 0 if that is not known. */
  public void counter(String stream, String group, long time, long start, double total) {
    if (admits(stream, time)) {
      addCounter(stream, group, time, start, total);
    }
  }

  private void addCounter(String stream, String group, long time, long start, double total) {
    boolean missing = literals.isMissing(total);
    double[] numbers = Differencer.withSource(new double[] {(double) start, total}, source);
    add(stream, group, time, Kind.COUNTER, missing ? NOTHING : numbers, missing ? 1 : 0);
  }

  /**
   * With a start, the buckets hold all samples since then; with {@code Times.NONE}, only new ones.
   */
  public void histogram(String stream, String group, long time, long start, double[] buckets) {
    if (!admits(stream, time)) {
      return;
    }
    double[] filled;
    try {
      filled = Histogram.of(buckets, 0, buckets.length).toArray();
    } catch (IllegalArgumentException unusable) {
      throw new Rejection(Cause.VALUE, String.valueOf(unusable.getMessage()));
    }
    if (start == Times.NONE) {
      add(stream, group, time, Kind.HISTOGRAM, filled, 0);
    } else {
      double[] total =
          DoubleStream.concat(DoubleStream.of((double) start), DoubleStream.of(filled)).toArray();
      add(stream, group, time, Kind.CUMULATIVE_HISTOGRAM, Differencer.withSource(total, source), 0);
    }
  }

  /** Whether a reading's time and value are plainly good. If not, {@link #reading} decides. */
  public boolean isUsual(long time, double value) {
    return time >= EARLIEST
        && time <= latest
        && Math.abs(value) <= UnitFunction.MAX_MAGNITUDE
        && !literals.isMarker(value);
  }

  /** Takes the array over. */
  public void batch(String stream, String group, long time, double[] samples) {
    if (!admits(stream, time)) {
      return;
    }
    Limits.requireSamples(samples);
    int kept = 0;
    for (double sample : samples) {
      if (!literals.isMissing(sample)) {
        samples[kept++] = sample + 0.0;
      }
    }
    double[] present = kept == samples.length ? samples : Arrays.copyOf(samples, kept);
    add(stream, group, time, Kind.BATCH, present, samples.length - kept);
  }

  /** Takes the arrays over. */
  public void curve(
      String stream, String group, long time, double @Nullable [] places, double[] y) {
    if (!admits(stream, time)) {
      return;
    }
    Limits.requireSamples(y);
    int missing = 0;
    for (int i = 0; i < y.length; i++) {
      if (literals.isMissing(y[i])
          || (places != null && i < places.length && Double.isNaN(places[i]))) {
        y[i] = Double.NaN;
        missing++;
      }
    }
    add(stream, group, time, Kind.CURVE, CurvePoints.of(places, y, domain), missing);
  }

  private void add(
      String stream, String group, long time, Kind kind, double[] values, int missing) {
    found.add(
        new Observation(
            Limits.checkName(stream), Limits.checkName(group), time, kind, values, missing));
  }

  private boolean admits(String stream, long time) {
    if (stream.isBlank()) {
      throw new Rejection(
          Cause.STREAM, "no stream name; add \"stream\", or name its field with --stream-field");
    }
    if (!wants(stream)) {
      return false;
    }
    checkTime(time);
    nameCharacters += stream.length();
    if (found.size() == Limits.OBSERVATIONS) {
      throw Limits.passed(Limits.OBSERVATIONS, "readings in one record");
    } else if (nameCharacters > Limits.ALL_NAMES) {
      throw Limits.passed(Limits.ALL_NAMES, "characters in the names of one record");
    }
    return true;
  }

  private void checkTime(long time) {
    if (time == Times.NONE) {
      throw new Rejection(Cause.TIME, "no time; add \"time\", or name its field with --time-field");
    } else if (time < EARLIEST) {
      throw new Rejection(Cause.TIME, "the time " + Instant.ofEpochMilli(time) + " is before 1600");
    } else if (time > latest) {
      latest = clock.getAsLong() + TEN_YEARS;
      if (time > latest) {
        throw new Rejection(
            Cause.TIME, "the time " + Instant.ofEpochMilli(time) + " is over ten years ahead");
      }
    }
  }

  /** Reads a part of the record whose fault spoils no other part. */
  public void part(Runnable reading) {
    try {
      reading.run();
    } catch (Rejection unusable) {
      reject(unusable);
    }
  }

  /** Notes that a part of the record is unusable. The first fault is the dead letter's reason. */
  public void reject(Rejection rejection) {
    fault = fault == null ? rejection : fault;
  }

  /** Notes that all of the record is unusable. */
  public void rejectAll(Rejection rejection) {
    found.clear();
    fault = rejection;
  }

  /** Hands over what was usable, and a dead letter if the rest was not. Then the next begins. */
  public void finish(Receiver receiver, Origin origin, Supplier<byte[]> original) {
    Rejection rejection = fault;
    fault = null;
    nameCharacters = 0;
    source = 0;
    if (!skipped.isEmpty()) {
      skipped.forEach(receiver::skipped);
      skipped.clear();
    }
    if (!found.isEmpty() || rejection == null) {
      List<Observation> observations = List.copyOf(found);
      found.clear();
      receiver.record(observations);
    }
    if (rejection != null) {
      receiver.deadLetter(rejection.letter(origin.source(), original.get()));
    }
  }
}
