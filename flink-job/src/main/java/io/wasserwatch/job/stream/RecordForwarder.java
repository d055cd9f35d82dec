package io.wasserwatch.job.stream;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.time.StreamClock;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Sends a stream's records to the steps that go by records and not by windows: silence and devices.
 */
record RecordForwarder(Rules rules, Controls controls, TimeTolerance tolerance, StreamOutput out) {
  /**
   * Fewer times than this may wait for more. A coalesced bundle has about ten, and needs no timer.
   */
  private static final int MOST_UNREPORTED = 6;

  /**
   * Sends the times to silence detection, and the readings that were taken to their device.
   *
   * @param failed the records that are failed reads, and so no sign of life
   * @param untaken those, and the ones that were refused
   */
  void send(Bundle bundle, BitSet failed, BitSet untaken, WindowState windows) {
    StreamRules own = rules.of(bundle.series());
    if (own.detects(Alert.Type.SILENT)) {
      long[] times =
          failed.isEmpty()
              ? bundle.times()
              : IntStream.range(0, bundle.size())
                  .filter(i -> !failed.get(i))
                  .mapToLong(i -> bundle.times()[i])
                  .toArray();
      long[] before = windows.unreported();
      long[] all = Arrays.copyOf(before, before.length + times.length);
      System.arraycopy(times, 0, all, before.length, times.length);
      windows.setUnreported(all);
    }
    boolean areBatches =
        bundle.series().spec().unit() == WindowSpec.Unit.RECORD && own.hasAutoWindow();
    if (own.detects(Alert.Type.JOINT) && bundle.holdsReadings() && !areBatches) {
      int[] taken =
          IntStream.range(0, bundle.size())
              .filter(
                  i ->
                      !untaken.get(i) && isLevel(windows.signal().typeAt(bundle.times()[i]).kind()))
              .toArray();
      toDevice(
          bundle.series(),
          bundle.series(),
          Arrays.stream(taken).mapToLong(i -> bundle.times()[i]).toArray(),
          Arrays.stream(taken).mapToDouble(i -> bundle.numbers()[i]).toArray(),
          windows.clock().skew());
    }
  }

  private static boolean isLevel(SignalType.Kind kind) {
    return kind == SignalType.Kind.GAUGE || kind == SignalType.Kind.ON_CHANGE;
  }

  /**
   * Sends the heartbeat and the rates that are due. Silence detection needs a record's time only
   * when the watermark reaches it, so a fast stream sends one heartbeat for several records.
   *
   * @return the watermark at which the next heartbeat is due, or {@link Windower#NEVER}
   */
  long advance(WindowState windows, long watermark) {
    StreamRules own = rules.of(windows.series());
    if (own.detects(Alert.Type.JOINT)) {
      sendRates(windows, watermark, own);
    }
    long[] times = windows.unreported();
    if (times.length == 0) {
      return Windower.NEVER;
    }
    StreamClock clock = windows.clock();
    long earliest = Long.MAX_VALUE;
    for (long time : times) {
      earliest = Math.min(earliest, time);
    }
    if (clock.isLive()
        && clock.skew() == 0
        && 2 * clock.interval() < tolerance.lateness()
        && earliest > watermark
        && times.length < MOST_UNREPORTED) {
      return earliest;
    }
    if (own.detects(Alert.Type.SILENT)) {
      out.heartbeat(
          new Heartbeat(
              windows.series(),
              times,
              clock.skew(),
              clock.heardAt(),
              windows.signal().onChangeSince()));
    }
    windows.setUnreported(new long[0]);
    return Windower.NEVER;
  }

  /**
   * The rate of a total that was recognised is a sensor of its own, since its first readings went
   * as they were.
   */
  private void sendRates(WindowState windows, long watermark, StreamRules own) {
    Series series = windows.series();
    WindowSpec spec =
        own.window(
            Observation.Kind.READING, windows.clock().isLive() ? WindowSpec.AUTO : series.spec());
    windows.closeTotals(
        watermark,
        tolerance,
        (time, rate) -> {
          String suffix =
              windows.signal().typeAt(time).kind().isWatchedAsRate() ? SeriesName.RATE_SUFFIX : "";
          toDevice(
              series,
              new Series(series.stream() + suffix, series.group(), spec),
              new long[] {time},
              new double[] {rate},
              windows.clock().skew());
        });
  }

  private void toDevice(Series stream, Series sensor, long[] times, double[] values, long skew) {
    StreamRules own = rules.of(stream);
    String device = own.deviceOf(stream.stream());
    if (device != null
        && times.length > 0
        && !own.isAngle(stream)
        && times[0] - skew >= controls.silencedUntil(stream.stream())) {
      out.toDevice(new SensorReadings(device, sensor, times, values, skew));
    }
  }
}
