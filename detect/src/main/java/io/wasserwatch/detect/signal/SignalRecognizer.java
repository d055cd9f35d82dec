package io.wasserwatch.detect.signal;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.signal.SignalType.Kind;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises one stream from its readings. Decisions depend on their number and order alone, so a
 * file and a topic agree. A wrong guess is worse than none: each kind needs evidence that a gauge
 * hardly gives, and is given up when readings contradict it.
 */
final class SignalRecognizer {
  /** Totals and readings on change are looked for after each so many readings: half a warm-up. */
  private static final int BLOCK = 48;

  /** The readings of about one window. Nothing is recognised from fewer. */
  private static final int FEW = 12;

  /** A gauge that begins to rise after this many readings, and a day, is a leak and not a total. */
  private static final int EARLY = 10 * BLOCK;

  /** No daily cycle rises for a whole day, and no noise allows this many rises without a fall. */
  private static final long DAY = Duration.ofDays(1).toMillis();

  private static final int RISES_OF_A_TOTAL = 1_000;

  private static final int MOST_FAILED_READS = 4;

  /** The digits of the values that firmware gives for no value: nines, and the ends of integers. */
  private static final Pattern CONVENTIONAL =
      Pattern.compile("9{3,}0*|3276[78]|65535|214748364[78]|4294967295");

  private SignalType type = SignalType.GAUGE;
  private final Extreme lowest = new Extreme(-1);
  private final Extreme highest = new Extreme(1);
  private StepCounts steps = new StepCounts();
  @Count private long count;
  private long firstTime;
  private long lastTime;
  private double last;

  /**
   * The stream is of another type from a time on.
   *
   * @param voidsPast whether what was learned from its earlier readings is wrong now
   */
  record Change(long from, SignalType type, boolean voidsPast) {}

  SignalType type() {
    return type;
  }

  /** A direction near those that the stream had before it first crossed north. */
  double usualAngle() {
    return steps.beforeFirstJump;
  }

  /** Takes the next reading, which may be a little out of order. */
  @Nullable Change observe(long time, double reading, Declared declared) {
    if (type.isFailedRead(reading)) {
      return null;
    }
    SignalType before = type;
    // One stray time must not put a change far into the future.
    long from = count == 0 ? time : Math.min(time, lastTime + 1);
    firstTime = count++ == 0 ? time : firstTime;
    lowest.add(reading, reading == last);
    highest.add(reading, reading == last);
    boolean voidsPast = findFailedRead(lowest, reading) || findFailedRead(highest, reading);
    if (voidsPast) {
      steps = steps.withoutCounts();
      last = Double.NaN;
    }
    if (!type.isFailedRead(reading)) {
      withdrawFailedReads();
      step(time, reading);
      Kind kind =
          declared.isAngle() || declared.isOnChange() ? Kind.GAUGE : nextKind(from - firstTime);
      kind = declared.hasLimit() && kind.isWatchedAsRate() ? Kind.GAUGE : kind;
      if (kind != type.kind()) {
        voidsPast |= voidsPast(kind);
        type = new SignalType(kind, type.failedReads());
      }
    }
    if (count % BLOCK == 0) {
      steps.beginBlock();
    }
    return type.equals(before) ? null : new Change(from, type, voidsPast);
  }

  private void step(long time, double reading) {
    if (count > 1 && !Double.isNaN(last)) {
      steps.add(
          time < lastTime ? reading : last,
          time < lastTime ? last : reading,
          Math.abs(time - lastTime));
    }
    lastTime = time;
    last = reading;
  }

  private Kind nextKind(long age) {
    boolean isCertain = age >= DAY || steps.rises >= RISES_OF_A_TOTAL;
    Kind rising = isCertain ? Kind.TOTAL : Kind.RISING;
    return switch (type.kind()) {
      case GAUGE -> {
        if (isAngle()) {
          yield Kind.ANGLE;
        } else if (count % BLOCK != 0 || steps.count < BLOCK / 2) {
          yield Kind.GAUGE;
        } else if (onlyRises() && (count <= EARLY || age < DAY)) {
          yield rising;
        }
        yield reportsChanges() ? Kind.ON_CHANGE : Kind.GAUGE;
      }
      case RISING -> onlyRises() ? rising : Kind.GAUGE;
      // A meter may be corrected now and then.
      case TOTAL -> steps.fallsInBlock < 4 ? Kind.TOTAL : Kind.GAUGE;
      case ANGLE ->
          isWithinOneTurn() && steps.halfTurns <= steps.crossings + FEW ? Kind.ANGLE : Kind.GAUGE;
      case ON_CHANGE -> steps.tiesInBlock < BLOCK / 4 ? Kind.ON_CHANGE : Kind.GAUGE;
    };
  }

  /** Until it first crosses north, an angle has the windows of a gauge. */
  private boolean voidsPast(Kind next) {
    return next == Kind.ANGLE
        ? steps.sinceFirstJump > FEW
        : !(next.isWatchedAsRate() && type.kind().isWatchedAsRate());
  }

  private boolean onlyRises() {
    return lowest.value >= 0
        && steps.falls == 0
        && steps.rises >= BLOCK / 2
        && 10 * steps.rises > steps.count
        && 20 * steps.restarts <= steps.rises;
  }

  private boolean isAngle() {
    return steps.crossings >= 2
        && steps.crossings >= 2 * steps.halfTurns
        && count >= FEW
        && isWithinOneTurn();
  }

  private boolean isWithinOneTurn() {
    double start = lowest.value < 0 ? -Angles.TURN / 2 : 0;
    return lowest.value >= start && highest.value <= start + Angles.TURN;
  }

  /** It comes at uneven times, and has so few values that samples would repeat; yet none does. */
  private boolean reportsChanges() {
    boolean isCoarse =
        5 * Math.max(lowest.times, highest.times) > 2 * count || 3 * steps.leastSteps > steps.count;
    return isCoarse
        && 50 * (steps.ties + steps.sameTimes) <= steps.count
        && 3 * steps.unevenGaps > steps.count
        && steps.falls + steps.restarts > 0;
  }

  /**
   * Notes an extreme that is a failed read, and returns whether it has passed as a value before.
   */
  private boolean findFailedRead(Extreme end, double reading) {
    if ((reading != end.value && count % FEW != 0)
        || count - end.times < FEW
        || type.failedReads().size() == MOST_FAILED_READS
        || !isFailedRead(end)) {
      return false;
    }
    boolean hasPassed = end.times > 1 || reading != end.value;
    type =
        new SignalType(
            type.kind(), Stream.concat(type.failedReads().stream(), Stream.of(end.value)).toList());
    end.drop();
    return hasPassed;
  }

  /**
   * A failed read lies far from all other values. A conventional one is known at first sight, and
   * any other negative one when it comes for the third time. Other high values are left alone,
   * since a timeout or a sensor at its limit is news.
   */
  private boolean isFailedRead(Extreme end) {
    double value = end.value;
    double gap = Math.abs(value - end.next);
    if (end == highest) {
      double range = end.next - lowest.value;
      return value >= 999
          && value >= 2 * end.next
          && gap > (type.kind() == Kind.ANGLE ? 1 : 5) * range
          && hasConventionalDigits(value);
    } else if (value >= 0 || value > 2 * end.next) {
      return false;
    }
    double range = highest.value - end.next;
    // Among a few levels, a further one is just another state.
    boolean isFar = gap > range && (value <= -99 || range >= 8 * steps.least);
    boolean isImpossible = end.next >= 0 && gap > 20 * steps.least;
    boolean isConventional =
        value == -1
            || value == -99
            || value == -127
            || value % 100 == 0
            || hasConventionalDigits(value);
    return isConventional ? isFar || isImpossible : isFar && end.runs >= 3;
  }

  private static boolean hasConventionalDigits(double value) {
    return CONVENTIONAL.matcher(SignalType.textOf(Math.abs(value)).replace(".", "")).matches();
  }

  /** A value that the readings have reached by ordinary steps is no failed read after all. */
  private void withdrawFailedReads() {
    if (!type.failedReads().isEmpty() && type.failedReads().stream().anyMatch(this::isReached)) {
      type =
          new SignalType(
              type.kind(), type.failedReads().stream().filter(value -> !isReached(value)).toList());
    }
  }

  private boolean isReached(double value) {
    double margin = Math.min(steps.least, highest.value - lowest.value);
    return value >= lowest.value - margin && value <= highest.value + margin;
  }
}
