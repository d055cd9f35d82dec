package io.wasserwatch.window;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.sketch.Histogram;
import io.wasserwatch.time.PartitionClock;
import io.wasserwatch.time.Patience;
import io.wasserwatch.time.StreamClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stream's open windows, and the clock that closes them. */
public final class Intake {
  /** The windows that may wait beyond a stream's present, which only stray times open. */
  public static final int OPEN_AHEAD = 64;

  /** What became of a record. */
  public enum Admission {
    TAKEN,
    /** Its window has closed. */
    LATE,
    /** It lies ahead of the stream's present, where {@link #OPEN_AHEAD} others wait already. */
    TOO_FAR_AHEAD
  }

  private final StreamClock clock;
  private Windower windower;
  private Series series;

  /** There once the stream has sent a running total. */
  private @Nullable Differencer totals;

  /** The fleet's time at the last record. Bounded input has none. */
  private long heardAt = PartitionClock.UNKNOWN;

  public Intake(Series series) {
    this(series, Windower.of(series.spec()), new StreamClock());
  }

  private Intake(Series series, Windower windower, StreamClock clock) {
    this.series = series;
    this.windower = windower;
    this.clock = clock;
  }

  public Series series() {
    return series;
  }

  /**
   * Whether records that are to be cut this way go on in these windows. Those of {@code auto} go on
   * in any windows of a duration that do not overlap.
   */
  public boolean continuesWith(WindowSpec spec) {
    WindowSpec own = series.spec();
    return spec.unit() == WindowSpec.Unit.AUTO
        ? own.isDuration() && own.overlap() == 1
        : own.equals(spec);
  }

  /** Moves the stream to the group that its latest record names. */
  public void joinGroup(String group) {
    series = new Series(series.stream(), group, series.spec());
  }

  /** Takes a live record's time, and the fleet's time where it was read. */
  public void observe(long time, long fleetTime, Patience patience) {
    clock.observe(time, fleetTime, patience);
    heardAt = Math.max(heardAt, fleetTime);
  }

  /** Takes the fleet's time, where the last records were measured against one that ran ahead. */
  public void measureAgain(long fleetTime, Patience patience) {
    clock.measureAgain(fleetTime, patience);
  }

  /** Offers a record in the layout of its form. Histograms need windows of time or of records. */
  public Admission add(
      long time, Form form, double[] numbers, int from, int to, Patience patience) {
    if (windower.isLate(time) || (totals != null && form.isCumulative() && totals.isLate(time))) {
      return Admission.LATE;
    }
    if (heardAt != PartitionClock.UNKNOWN) {
      long present = heardAt + Math.max(0, clock.offset()) + longestWait(patience);
      if (time > present && isCrowdedBeyond(present)) {
        return Admission.TOO_FAR_AHEAD;
      }
    }
    if (form.isCumulative()) {
      totals = totals == null ? new Differencer() : totals;
      totals.add(time, numbers, from, to);
    } else if (form == Form.HISTOGRAM) {
      new IntoWindows().histogram(time, Histogram.of(numbers, from, to));
    } else {
      windower.add(time, numbers, from, to);
    }
    return Admission.TAKEN;
  }

  private boolean isCrowdedBeyond(long present) {
    return windower.isOpenBeyond(present, OPEN_AHEAD)
        || (totals != null && totals.isOpenBeyond(present, OPEN_AHEAD));
  }

  /**
   * Gives a stream that waits for its window length one, if its earliest readings have all come.
   *
   * @param hasEnded whether no more will come, so that those so far must do
   * @return the first frontier at which that was possible, or {@link Windower#NEVER} if only the
   *     end made it so. Empty if nothing was chosen
   */
  public OptionalLong chooseWindow(long watermark, Patience patience, boolean hasEnded) {
    if (!(windower instanceof PendingWindower pending)) {
      return OptionalLong.empty();
    }
    long frontier = clock.frontier(watermark, patience);
    closeTotals(frontier);
    long settledAt = pending.nextClosing();
    if (settledAt > frontier && !hasEnded) {
      return OptionalLong.empty();
    }
    windower = pending.choose();
    series = new Series(series.stream(), series.group(), windower.spec);
    return OptionalLong.of(settledAt);
  }

  /** Hands over, in order, the windows that are complete at this watermark. */
  public void close(long watermark, Patience patience, Consumer<Window> closed) {
    long frontier = clock.frontier(watermark, patience);
    closeTotals(frontier);
    windower.close(frontier, series, closed);
  }

  private void closeTotals(long frontier) {
    if (totals != null) {
      totals.close(frontier, new IntoWindows());
    }
  }

  /**
   * The first watermark at which {@link #chooseWindow} or {@link #close} has work to do, or {@link
   * Windower#NEVER}.
   */
  public long nextClosing(Patience patience) {
    long frontier =
        Math.min(windower.nextClosing(), totals == null ? Windower.NEVER : totals.nextClosing());
    if (frontier == Windower.NEVER) {
      // A stream with too few readings for a choice still has one due at the end of the input.
      return windower instanceof PendingWindower ? Windower.NEVER - 1 : Windower.NEVER;
    }
    return clock.watermarkFor(frontier, patience);
  }

  /** The watermark at which the stream counts as gone: never before its last window has closed. */
  public long goneAt(long forgetAfter, Patience patience) {
    return heardAt == PartitionClock.UNKNOWN
        ? Windower.NEVER
        : heardAt + Math.max(forgetAfter, longestWait(patience));
  }

  /** The samples that are in no window, because their count window is not full. */
  public long unfinishedSamples() {
    return windower.unfinishedSamples();
  }

  private long longestWait(Patience patience) {
    WindowSpec spec = series.spec();
    long length = spec.isDuration() ? spec.length() : 0;
    return length + patience.lateness() + patience.idle();
  }

  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);
    windower.writeTo(out);
    clock.writeTo(out);
    out.writeLong(heardAt);
    Bytes.writeOptional(out, totals, Differencer::writeTo);
  }

  public static Intake readFrom(DataInput in, int version) throws IOException {
    Intake intake =
        new Intake(Series.readFrom(in), Windower.readFrom(in, version), StreamClock.readFrom(in));
    intake.heardAt = in.readLong();
    intake.totals = Bytes.readOptional(in, Differencer::readFrom);
    return intake;
  }

  private final class IntoWindows implements Differencer.Sink {
    @Override
    public void rate(long time, double perSecond) {
      windower.add(time, new double[] {perSecond}, 0, 1);
    }

    @Override
    public void histogram(long time, Histogram added) {
      if (added.count() > 0) {
        windower.put(time, added.sketch());
      }
    }
  }
}
