package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The windows that are normal for a stream, filed in hash buckets. */
final class Baseline {

  /** Buckets are this many thresholds wide, give or take a factor of two. */
  private static final double BUCKET_WIDTH = 8;

  /** Least recently resembled first, which is the one to go when the baseline is full. */
  private final List<Entry> entries;

  private double bucketWidth;

  Baseline() {
    this(new ArrayList<>(), 1);
  }

  private Baseline(List<Entry> entries, double bucketWidth) {
    this.entries = entries;
    this.bucketWidth = bucketWidth;
  }

  int size() {
    return entries.size();
  }

  void add(Outline outline, Grid grid) {
    if (entries.size() >= grid.baselineCapacity()) {
      entries.remove(0);
    }
    entries.add(new Entry(outline, grid.buckets(outline, bucketWidth)));
  }

  /**
   * The window's mean distance to the two nearest baseline windows that share no samples with it.
   *
   * <p>Its buckets give the candidates. Unless those put it within the threshold, the whole
   * baseline is scanned, so a missed hash never causes an alarm.
   */
  Nearest nearest(Outline outline, int overlap, double threshold, Grid grid) {
    Predicate<Entry> apart = entry -> Math.abs(entry.outline().step() - outline.step()) >= overlap;
    if (threshold > 0) {
      fitBuckets(threshold, grid);
      long buckets = grid.buckets(outline, bucketWidth);
      Nearest hit =
          among(apart.and(entry -> Grid.shareBucket(entry.buckets(), buckets)), outline, grid);
      if (hit != null && hit.neighbours() == 2 && hit.distance() <= threshold) {
        return hit;
      }
    }
    return requireNonNull(among(apart, outline, grid), "a baseline has two windows or more");
  }

  /** The distance of a baseline window from the others. */
  Nearest nearestOther(Outline member, Grid grid) {
    return requireNonNull(among(entry -> entry.outline() != member, member, grid));
  }

  /** The baseline windows within a distance of one of them: one of the stream's modes. */
  List<Outline> around(Outline member, double distance, Grid grid) {
    return entries.stream()
        .map(Entry::outline)
        .filter(other -> grid.distance(member, other) <= distance)
        .toList();
  }

  /** Keeps a window that the stream still resembles from being the next to go. */
  void refresh(Outline member) {
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).outline() == member) {
        entries.add(entries.remove(i));
        return;
      }
    }
  }

  void remove(Outline member) {
    entries.removeIf(entry -> entry.outline() == member);
  }

  /** The median number of samples in a window. */
  long usualSamples() {
    long[] samples = entries.stream().mapToLong(entry -> entry.outline().samples()).toArray();
    Arrays.sort(samples);
    return samples[samples.length / 2];
  }

  boolean hasConstantWindow() {
    return entries.stream().anyMatch(entry -> entry.outline().isConstant());
  }

  private @Nullable Nearest among(Predicate<Entry> candidate, Outline outline, Grid grid) {
    Outline closest = null;
    double first = Double.POSITIVE_INFINITY;
    double second = Double.POSITIVE_INFINITY;
    for (Entry entry : entries) {
      if (candidate.test(entry)) {
        double distance = grid.distance(outline, entry.outline());
        second = Math.min(second, Math.max(first, distance));
        if (distance < first) {
          first = distance;
          closest = entry.outline();
        }
      }
    }
    if (closest == null) {
      return null;
    }
    return Double.isFinite(second)
        ? new Nearest(closest, (first + second) / 2, 2)
        : new Nearest(closest, first, 1);
  }

  private void fitBuckets(double threshold, Grid grid) {
    double wanted = BUCKET_WIDTH * threshold;
    if (bucketWidth < wanted / 2 || bucketWidth > wanted * 2) {
      bucketWidth = wanted;
      entries.replaceAll(
          entry -> new Entry(entry.outline(), grid.buckets(entry.outline(), wanted)));
    }
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, entries.size());
    for (Entry entry : entries) {
      entry.outline().writeTo(out);
      out.writeLong(entry.buckets());
    }
    out.writeDouble(bucketWidth);
  }

  static Baseline readFrom(DataInput in) throws IOException {
    return new Baseline(
        Bytes.readAll(in, from -> new Entry(Outline.readFrom(from), from.readLong())),
        in.readDouble());
  }

  /** The closest baseline window, and the mean distance to the one or two closest. */
  record Nearest(Outline closest, double distance, int neighbours) {}

  private record Entry(Outline outline, long buckets) {}
}
