package io.wasserwatch.benchmarks.match;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One window of each stream. Every fiftieth is a copy of an earlier one: exact, rounded, or in
 * another unit and rounded, in turn.
 */
final class Fleet {
  private static final int PLANTED_IN = 50;

  /** A copy's rounding, as a share of its spread. */
  private static final double ROUNDING = 0.01;

  final Kind kind;

  /** A window's id is its place here, and by name. */
  final List<Window> windows = new ArrayList<>();

  Fleet(Kind kind, int size) {
    this.kind = kind;
    SplittableRandom random = new SplittableRandom(1);
    Set<Integer> originals = new HashSet<>();
    IntStream.range(0, size).filter(Fleet::isCopy).forEach(id -> originals.add(original(id)));
    Map<Integer, double[]> kept = new HashMap<>();
    for (int id = 0; id < size; id++) {
      double[] values =
          isCopy(id)
              ? copy(requireNonNull(kept.get(original(id))), id / PLANTED_IN % 3)
              : kind.draw(random);
      if (originals.contains(id)) {
        kept.put(id, values);
      }
      windows.add(kind.window(Integer.toString(10_000_000 + id).substring(1), values));
    }
  }

  static int idOf(String stream) {
    return Integer.parseInt(stream);
  }

  static boolean isCopy(int id) {
    return id % PLANTED_IN == PLANTED_IN - 1;
  }

  /** The window that a copy was made from, which is no copy itself. */
  static int original(int copy) {
    return copy
        - 1
        - Math.floorMod(Seeds.mix(0, copy), PLANTED_IN - 1)
        - PLANTED_IN * Math.floorMod(Seeds.mix(1, copy), copy / PLANTED_IN + 1);
  }

  int size() {
    return windows.size();
  }

  int[] copies() {
    return IntStream.range(0, size()).filter(Fleet::isCopy).toArray();
  }

  private static double[] copy(double[] original, int turn) {
    if (turn == 0) {
      return original;
    }
    double gain = turn == 1 ? 1 : 1.8;
    double offset = turn == 1 ? 0 : 32;
    double spread = gain * Math.sqrt(StatUtils.variance(original));
    double perUnit = Math.pow(10, Math.ceil(-Math.log10(ROUNDING * spread)));
    return Arrays.stream(original)
        .map(value -> Math.rint(perUnit * (gain * value + offset)) / perUnit)
        .toArray();
  }
}
