package io.wasserwatch.index;

import io.wasserwatch.hash.Hashes;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Hash tables that file ids under tuples of hashes. Keys are folded to 32 bits, which can only add
 * a candidate. Not thread-safe, also for searches.
 */
final class Tables {
  private final Hashes hashes;
  private final int keyLength;
  private final HashTable[] tables;
  private int size;

  /** The search in which each id was last offered, so that no search offers one twice. */
  private int[] offeredIn = new int[16];

  private int search;

  /** Takes {@code keyLength} of the hashes for each table. */
  Tables(Hashes hashes, int keyLength, int count) {
    this.hashes = hashes;
    this.keyLength = keyLength;
    tables = new HashTable[count];
    clear();
  }

  void clear() {
    Arrays.setAll(tables, t -> new HashTable());
    size = 0;
  }

  int size() {
    return size;
  }

  /** Files a vector under the next id: 0 for the first, then 1, and so on. */
  void add(double[] vector) {
    long[] values = hashes.of(vector);
    for (int t = 0; t < tables.length; t++) {
      tables[t].add(key(values, t, keyLength), size);
    }
    if (size++ == offeredIn.length) {
      offeredIn = Arrays.copyOf(offeredIn, 2 * size);
    }
  }

  /**
   * Offers each id below {@code limit} once, from the vector's own bucket in each table and then
   * from the {@code probes} nearest other buckets. The visitor returns the limit from then on.
   */
  void search(double[] vector, int probes, int limit, IntUnaryOperator visitor) {
    if (++search == Integer.MAX_VALUE) {
      Arrays.fill(offeredIn, 0);
      search = 1;
    }
    long[] values = hashes.of(vector);
    int below = limit;
    for (int t = 0; t < tables.length && below > 0; t++) {
      below = visit(values, t, below, visitor);
    }
    if (probes > 0) {
      for (Probes.Probe probe : Probes.nearest(hashes.neighbours(vector), keyLength, probes)) {
        long[] moved = values.clone();
        probe.steps().forEach(step -> moved[step.hash()] = step.value());
        below = visit(moved, probe.table(), below, visitor);
      }
    }
  }

  private int visit(long[] values, int t, int limit, IntUnaryOperator visitor) {
    HashTable table = tables[t];
    int below = limit;
    int id = table.first(key(values, t, keyLength));
    for (; id != HashTable.END && id < below; id = table.next(id)) {
      if (offeredIn[id] != search) {
        offeredIn[id] = search;
        below = Math.min(below, visitor.applyAsInt(id));
      }
    }
    return below;
  }

  static int key(long[] values, int table, int keyLength) {
    long key = 0;
    for (int h = table * keyLength; h < (table + 1) * keyLength; h++) {
      key = (key + values[h]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (key >>> 32);
  }
}
