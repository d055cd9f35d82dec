package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Fixed;
import io.wasserwatch.detect.bytes.Layout.Tag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The small values that formats 1 and 2 share. Frozen. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
final class FormatParts {
  private FormatParts() {}

  /** The units are time, count, record, curve and auto, from 0. */
  record Spec(byte unit, @Count long length, @Count long slide) {}

  record Series(String stream, String group, Spec spec) {}

  record Span(long start, @Count long length, @Count long samples) {}

  record Centroid(double mean, @Count long count) {}

  record Sketch(byte version, double error, List<Centroid> centroids) {}

  sealed interface Function {}

  @Tag(1)
  record Curve(double[] x, double[] y) implements Function {}

  /** There are no counts if each value came once. */
  @Tag(0)
  record Quantiles(double error, double[] values, long[] counts) implements Function {
    static Quantiles readFrom(DataInput in) throws IOException {
      double error = in.readDouble();
      double[] values = Bytes.readDoubles(in);
      return new Quantiles(error, values, readCounts(in, in.readBoolean() ? 0 : values.length));
    }

    void writeTo(DataOutput out) throws IOException {
      out.writeDouble(error);
      Bytes.writeDoubles(out, values);
      out.writeBoolean(counts.length == 0);
      writeCounts(out, counts);
    }
  }

  record Window(Series series, @Count long step, Span span, Function function) {}

  /** A window's cell means: each is the low plus the resolution times 16 unsigned bits. */
  record Vector(
      double low, double resolution, byte[] heights, @Count long samples, @Count long step) {}

  /** A window's means on 32 even cells: each is the level plus the scale times a float. */
  record Fingerprint(
      @Count long step, Span span, double level, double scale, @Fixed(128) byte[] shape) {}

  record Clock(
      long latest, long latestLead, long interval, long reached, long skew, boolean wentBack) {}

  record Route(long key, double meanFrom, double meanTo, double spreadFrom, double spreadTo) {}

  record Distance(
      @Count long step, String neighbour, double norm, double spread, @Count long samples) {}

  /** The first and the last time of each burst of records, in turn, and then their sizes. */
  record Bursts(long[] times, long[] sizes) {
    static Bursts readFrom(DataInput in) throws IOException {
      long[] times = Bytes.readSteps(in);
      return new Bursts(times, readCounts(in, times.length / 2));
    }

    void writeTo(DataOutput out) throws IOException {
      Bytes.writeSteps(out, times);
      writeCounts(out, sizes);
    }
  }

  record Alert(
      String id,
      String type,
      String status,
      String stream,
      String group,
      Optional<String> match,
      long time,
      Evidence evidence,
      String summary) {}

  record Evidence(
      Span window,
      String metric,
      double distance,
      double threshold,
      Optional<Explanation> explanation,
      Optional<Detail> detail) {}

  record Explanation(
      List<String> changed,
      Profile baseline,
      Profile current,
      Optional<Stretch> where,
      Optional<Resemblance> resembles) {}

  record Profile(boolean isCurve, double level, double spread, List<Double> values) {}

  record Stretch(double from, double to, double peak) {}

  record Resemblance(String name, double distance) {}

  sealed interface Detail {}

  @Tag('l')
  record Likeness(Span matchWindow, double chanceDistance, boolean couldBeChance)
      implements Detail {}

  @Tag('r')
  record Repeat(Span original) implements Detail {}

  @Tag('i')
  record Isolation(String neighbour, double usualDistance) implements Detail {}

  @Tag('s')
  record Silence(long lastSeen, double usualGap) implements Detail {}

  @Tag('j')
  record Sensors(List<Sensor> ranked) implements Detail {}

  record Sensor(String stream, double share, String changed, double baseline, double current) {}

  private static long[] readCounts(DataInput in, int size) throws IOException {
    long[] counts = new long[size];
    for (int i = 0; i < size; i++) {
      counts[i] = Bytes.readCount(in);
    }
    return counts;
  }

  private static void writeCounts(DataOutput out, long[] counts) throws IOException {
    for (long count : counts) {
      Bytes.writeCount(out, count);
    }
  }
}
