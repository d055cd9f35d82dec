package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.hash.StableHash;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A stream's long memory: for each hash bucket that an episode began in, a count and the last time.
 *
 * <p>Windows are hashed with the function-space hash, in buckets a few times as wide as their
 * distance from normal. So two faults are alike when they differ by little beside their size. Each
 * of several tables gives a count, and the median outvotes a chance collision or miss.
 */
final class Recurrence {
  /**
   * With these, a fault that differs from an earlier one by a tenth of its size is recognised about
   * 19 times in 20, and one that differs by all of it about once in 50.
   */
  private static final int TABLES = 7;

  private static final int HASHES_IN_KEY = 6;

  /** Enough for the last 64 different faults. */
  private static final int CAPACITY = 64 * TABLES;

  private static final Map<Double, Hashes> HASHES_BY_EXPONENT = new ConcurrentHashMap<>();

  /** The least recently hit first. */
  final Map<Integer, Bucket> buckets = new LinkedHashMap<>();

  record Bucket(int count, long last) {
    static final Bucket EMPTY = new Bucket(0, Long.MIN_VALUE);

    Bucket plus(Bucket other) {
      return new Bucket(count + other.count, Math.max(last, other.last));
    }
  }

  /** Counts an episode that begins with this window, and returns the earlier ones like it. */
  Alert.SeenBefore record(ObservedWindow observed, double distance) {
    int octave = Math.getExponent(distance);
    Bucket[] byTable = new Bucket[TABLES];
    Arrays.fill(byTable, Bucket.EMPTY);
    // A like fault may have fallen just on the other side of a power of two.
    for (int near = octave - 1; near <= octave + 1; near++) {
      int[] keys = keys(observed, near);
      Arrays.setAll(
          byTable, table -> byTable[table].plus(buckets.getOrDefault(keys[table], Bucket.EMPTY)));
    }
    for (int key : keys(observed, octave)) {
      Bucket known = Objects.requireNonNullElse(buckets.remove(key), Bucket.EMPTY);
      buckets.put(key, known.plus(new Bucket(1, observed.end())));
      if (buckets.size() > CAPACITY) {
        buckets.remove(buckets.keySet().iterator().next());
      }
    }
    int count = Stream.of(byTable).mapToInt(Bucket::count).sorted().toArray()[TABLES / 2];
    long last = Stream.of(byTable).mapToLong(Bucket::last).sorted().toArray()[TABLES / 2];
    return count == 0 ? Alert.SeenBefore.NEVER : new Alert.SeenBefore(count, last);
  }

  private static int[] keys(ObservedWindow observed, int octave) {
    Hashes hashes =
        HASHES_BY_EXPONENT.computeIfAbsent(
            observed.rule().metric().p(),
            p -> StableHash.of(p, 1).draw(TABLES * HASHES_IN_KEY, 0xBA5E11E5L));
    // The bound keeps the largest value that a window may hold finite in these units.
    double width = Math.max(1e-200, Math.scalb(4.0, octave));
    long[] values = hashes.of(observed.grid().embed(observed.vector(), width));
    int[] keys = new int[TABLES];
    for (int table = 0; table < TABLES; table++) {
      long key = Seeds.mix(octave, table);
      for (int hash = 0; hash < HASHES_IN_KEY; hash++) {
        key = Seeds.mix(key, values[table * HASHES_IN_KEY + hash]);
      }
      keys[table] = (int) key;
    }
    return keys;
  }
}
