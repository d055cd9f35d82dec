package io.wasserwatch.job.format;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.Observation.Kind;
import io.wasserwatch.job.format.text.DateOrder;
import io.wasserwatch.job.format.text.Numbers;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.option.Glob;
import io.wasserwatch.job.option.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the observations of one record at a time. Every format's numbers pass through here, so
 * missing values, limits and the choice of streams mean the same in all of them.
 */
final class Gatherer {
  private static final double[] NOTHING = {};
  private static final long EARLIEST = Instant.parse("1600-01-01T00:00:00Z").toEpochMilli();
  private static final long TEN_YEARS = Duration.ofDays(3_653).toMillis();

  private final Numbers numbers;
  private final ZoneId zone;
  private final List<Glob> included;
  private final List<Glob> excluded;
  private final InputOptions.@Nullable Domain domain;
  private final @Nullable DateOrder dateOrder;
  private final List<String> valueFields;
  private final @Nullable String groupField;
  private final LongSupplier clock;
  private final List<Observation> found = new ArrayList<>();
  private @Nullable Rejection fault;
  private long latest;
  private long nameCharacters;

  Gatherer(Settings settings, LongSupplier clock) {
    numbers = new Numbers(settings.all(InputOptions.MISSING));
    zone = settings.get(InputOptions.TIME_ZONE);
    included = settings.all(InputOptions.INCLUDE);
    excluded = settings.all(InputOptions.EXCLUDE);
    domain = settings.find(InputOptions.DOMAIN).orElse(null);
    dateOrder = settings.find(InputOptions.DATE_ORDER).orElse(null);
    valueFields = settings.all(InputOptions.VALUE_FIELD);
    groupField = settings.find(InputOptions.GROUP_FIELD).orElse(null);
    this.clock = clock;
  }

  ZoneId zone() {
    return zone;
  }

  /** Whether {@code --include} and {@code --exclude} let the stream through. */
  boolean wants(String stream) {
    return (included.isEmpty() || matches(included, stream)) && !matches(excluded, stream);
  }

  private static boolean matches(List<Glob> patterns, String stream) {
    return !patterns.isEmpty() && patterns.stream().anyMatch(glob -> glob.matches(stream));
  }

  /** A number written as text; NaN if it is a marker of a missing value. */
  double number(String text) {
    String bare = text.strip();
    double value = Numbers.parse(bare);
    if (Double.isNaN(value) && !numbers.isMissing(bare)) {
      throw notANumber(bare);
    }
    return value;
  }

  boolean isMarker(String text) {
    return numbers.isMissing(text);
  }

  static Rejection notANumber(String text) {
    return new Rejection(
        Cause.VALUE,
        Quote.of(text) + " is not a number; if it marks a missing value, give it to --missing");
  }

  /** A time written as text. */
  long time(String text) {
    try {
      return Times.parse(text.strip(), dateOrder, zone);
    } catch (IllegalArgumentException unclear) {
      throw new Rejection(Cause.TIME, Quote.of(text) + " " + unclear.getMessage());
    }
  }

  /** The value of the tag that {@code --group-field} names; else empty. */
  String groupAmong(Map<String, String> tags) {
    return groupField == null ? "" : tags.getOrDefault(groupField.replaceFirst("^tags\\.", ""), "");
  }

  /** Takes one field of a series, unless {@code --value-field} asks for others. */
  void field(String series, String field, String group, long time, double value) {
    if (valueFields.isEmpty()
        || valueFields.contains(field)
        || valueFields.contains("fields." + field)) {
      Limits.checkName(series);
      part(() -> reading(SeriesName.join(series, field), group, time, value));
    }
  }

  void reading(String stream, String group, long time, double value) {
    if (admits(stream, time)) {
      found.add(readingOf(Limits.checkName(stream), Limits.checkName(group), time, value));
    }
  }

  /** A reading whose names and time are known to be good. */
  Observation readingOf(String stream, String group, long time, double value) {
    return isMissing(value)
        ? new Observation(stream, group, time, Kind.READING, NOTHING, 1)
        : new Observation(stream, group, time, Kind.READING, new double[] {value + 0.0}, 0);
  }

  /** Takes the array over. */
  void batch(String stream, String group, long time, double[] samples) {
    if (!admits(stream, time)) {
      return;
    }
    requireSome(samples);
    int kept = 0;
    for (double sample : samples) {
      if (!isMissing(sample)) {
        samples[kept++] = sample;
      }
    }
    int missing = samples.length - kept;
    add(
        stream,
        group,
        time,
        Kind.BATCH,
        missing == 0 ? samples : Arrays.copyOf(samples, kept),
        missing);
  }

  /** Takes the arrays over. A missing y leaves the other points where they are. */
  void curve(String stream, String group, long time, double @Nullable [] places, double[] y) {
    if (!admits(stream, time)) {
      return;
    }
    requireSome(y);
    double[] x = places == null ? evenlySpaced(y.length) : places;
    if (x.length != y.length) {
      throw new Rejection(Cause.VALUE, "x has " + x.length + " points and y has " + y.length);
    }
    double from = domain == null ? Double.POSITIVE_INFINITY : domain.from();
    double to = domain == null ? Double.NEGATIVE_INFINITY : domain.to();
    int kept = 0;
    for (int i = 0; i < y.length; i++) {
      if (domain == null && !Double.isNaN(x[i])) {
        from = Math.min(from, x[i]);
        to = Math.max(to, x[i]);
      }
      if (!Double.isNaN(x[i]) && !isMissing(y[i])) {
        x[kept] = x[i];
        y[kept++] = y[i];
      }
    }
    double[] points =
        kept == 0 ? NOTHING : points(Arrays.copyOf(x, kept), Arrays.copyOf(y, kept), from, to);
    add(stream, group, time, Kind.CURVE, points, y.length - kept);
  }

  private void add(
      String stream, String group, long time, Kind kind, double[] values, int missing) {
    found.add(
        new Observation(
            Limits.checkName(stream), Limits.checkName(group), time, kind, values, missing));
  }

  /** Points without an x span the whole domain. */
  private double[] evenlySpaced(int count) {
    double from = domain == null ? 0 : domain.from();
    double step = domain == null ? 1 : (domain.to() - from) / Math.max(1, count - 1);
    double[] x = new double[count];
    Arrays.setAll(x, i -> from + i * step);
    return x;
  }

  private static double[] points(double[] x, double[] y, double from, double to) {
    try {
      Curve curve = Curve.onDomain(x, y, from, to);
      double[] points = new double[2 * curve.size()];
      for (int i = 0; i < curve.size(); i++) {
        points[i] = curve.x(i);
        points[curve.size() + i] = curve.y(i);
      }
      return points;
    } catch (IllegalArgumentException unusable) {
      throw new Rejection(Cause.VALUE, String.valueOf(unusable.getMessage()));
    }
  }

  private static void requireSome(double[] samples) {
    if (samples.length == 0) {
      throw new Rejection(Cause.VALUE, "no samples: the list is empty");
    } else if (samples.length > Limits.SAMPLES) {
      throw Limits.passed(Limits.SAMPLES, "samples in one record");
    }
  }

  /** Also refuses a value that is there, and too large. */
  private boolean isMissing(double value) {
    if (numbers.isMissing(value)) {
      return true;
    } else if (Double.isInfinite(value)) {
      throw new Rejection(Cause.VALUE, "a value is infinite");
    } else if (Math.abs(value) > UnitFunction.MAX_MAGNITUDE) {
      throw new Rejection(
          Cause.LIMIT, "the value " + value + " is beyond ±" + UnitFunction.MAX_MAGNITUDE);
    }
    return false;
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

  void checkTime(long time) {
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
  void part(Runnable reading) {
    try {
      reading.run();
    } catch (Rejection unusable) {
      reject(unusable);
    }
  }

  /** Notes that a part of the record is unusable. The first fault is the dead letter's reason. */
  void reject(Rejection rejection) {
    fault = fault == null ? rejection : fault;
  }

  /** Notes that all of the record is unusable. */
  void rejectAll(Rejection rejection) {
    found.clear();
    fault = rejection;
  }

  /** Hands over what was usable, and returns why the rest was not. Then the next record begins. */
  @Nullable Rejection finish(Receiver receiver) {
    Rejection rejection = fault;
    fault = null;
    nameCharacters = 0;
    if (!found.isEmpty() || rejection == null) {
      List<Observation> observations = List.copyOf(found);
      found.clear();
      receiver.record(observations);
    }
    return rejection;
  }
}
