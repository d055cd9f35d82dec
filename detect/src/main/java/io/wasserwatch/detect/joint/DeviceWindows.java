package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.util.ArithmeticUtils;

/** One device's readings on their way into windows, and the clock that closes those. */
public final class DeviceWindows {
  /** The most sensors of one device that are watched together. */
  public static final int MOST_SENSORS = RowAligner.MOST_SENSORS;

  /** A clock that is further from the fleet's than this is wrong, and not just a little off. */
  private static final long LARGEST_SKEW = Duration.ofMinutes(10).toMillis();

  private final String device;

  /** The sensor whose options and group the device goes by. */
  private final Series lead;

  /** The median of the skews of the sensors that reported last. */
  private long skew;

  private long heardAt = Long.MIN_VALUE;
  private final RowAligner aligner = new RowAligner();
  private final RowWindower windower;

  private DeviceWindows(String device, Series lead) {
    this.device = device;
    this.lead = lead;
    windower = new RowWindower(lead.spec());
  }

  /** Starts with the window of the sensor that reported first, or the first by name of several. */
  public static DeviceWindows of(List<SensorReadings> first) {
    SensorReadings lead =
        Collections.min(
            first,
            Comparator.comparingLong(SensorReadings::earliest)
                .thenComparing(readings -> readings.sensor().stream()));
    return new DeviceWindows(lead.device(), lead.sensor());
  }

  public long skew() {
    return skew;
  }

  public Series lead() {
    return lead;
  }

  public Series series() {
    return new Series(device, lead.group(), windower.spec);
  }

  /** Whether the device's clock has been set back by more than a clock is ever merely off. */
  public boolean isSetBackBy(List<SensorReadings> arrived) {
    return skew > LARGEST_SKEW && !arrived.isEmpty() && medianSkew(arrived) < skew - LARGEST_SKEW;
  }

  /** Takes readings in any order, and returns how many were late. */
  public long add(List<SensorReadings> arrived, long watermark) {
    if (!arrived.isEmpty()) {
      skew = medianSkew(arrived);
      heardAt = watermark;
    }
    return arrived.stream().mapToLong(aligner::add).sum();
  }

  private static long medianSkew(List<SensorReadings> arrived) {
    return arrived.stream()
        .mapToLong(SensorReadings::skew)
        .sorted()
        .toArray()[(arrived.size() - 1) / 2];
  }

  /**
   * Hands over the windows that are complete at a watermark, and returns the readings that a limit
   * left out.
   */
  public long close(
      long watermark, TimeTolerance tolerance, long forgetAfter, Consumer<RowWindow> windows) {
    Consumer<RowWindow> closed =
        window -> {
          aligner.forgetSensorsSilentSince(window.span().start() - forgetAfter);
          windows.accept(window);
        };
    boolean hasEnded = watermark == Long.MAX_VALUE;
    long until = hasEnded ? watermark : watermark - delay(skew, tolerance);
    long leftOut = aligner.close(until, windower::boundary, row -> windower.add(row, closed));
    windower.choose(hasEnded, closed);
    windower.close(until, closed);
    return leftOut;
  }

  /** The first watermark at which {@link #close} has work to do, or {@link Windower#NEVER}. */
  public long nextClosing(TimeTolerance tolerance) {
    long next =
        aligner.waiting.isEmpty()
            ? windower.nextClosing()
            : Math.min(windower.nextClosing(), windower.boundary(aligner.waiting.get(0).time()));
    return next == Windower.NEVER ? next : next + delay(skew, tolerance);
  }

  /** The watermark at which the device had last reported. */
  public long heardAt() {
    return heardAt;
  }

  /**
   * A watermark at which some readings are worth taking in: within a minute, and no later than
   * their window's end.
   */
  public static long dueAt(SensorReadings readings, TimeTolerance tolerance) {
    WindowSpec spec = readings.sensor().spec();
    long minute = AutoWindow.LENGTHS.get(0);
    long tick =
        spec.unit() == WindowSpec.Unit.TIME ? ArithmeticUtils.gcd(spec.slide(), minute) : minute;
    long time = readings.earliest();
    return time - Math.floorMod(time, tick) + tick + delay(readings.skew(), tolerance);
  }

  /**
   * How far the watermark runs ahead of a device's own time. A device that is out of step is given
   * {@code --idle} more.
   */
  private static long delay(long skew, TimeTolerance tolerance) {
    return skew == 0 ? 0 : tolerance.idle() - skew;
  }
}
