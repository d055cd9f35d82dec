package io.wasserwatch.index;

import io.wasserwatch.hash.HashFamily;
import io.wasserwatch.hash.Hashes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Sorted tables that can be searched by any prefix of their keys: the LSH forest of Bawa, Condie
 * and Ganesan. A search shortens the keys until its caller has seen enough, so nothing is tuned.
 */
final class Forest {
  private static final int TABLES = 64;
  private static final int KEY_LENGTH = 15;

  /** Of each hash's value. Buckets that share them are merged, which can only add candidates. */
  private static final int BITS = 2;

  private final Hashes hashes;

  /** Each table's rows, a key above an id, in rising order. */
  private final long[][] rows;

  Forest(HashFamily family) {
    this(family.draw(TABLES * KEY_LENGTH, 0xF02E57L), List.of());
  }

  private Forest(Hashes hashes, List<double[]> vectors) {
    this.hashes = hashes;
    rows = new long[TABLES][vectors.size()];
    for (int id = 0; id < vectors.size(); id++) {
      long[] keys = keysOf(vectors.get(id));
      for (int t = 0; t < TABLES; t++) {
        rows[t][id] = keys[t] | id;
      }
    }
    Arrays.stream(rows).forEach(Arrays::sort);
  }

  /** A forest with the same hashes, in which each vector's id is its place in the list. */
  Forest of(List<double[]> vectors) {
    return new Forest(hashes, vectors);
  }

  int size() {
    return rows[0].length;
  }

  /**
   * Offers ids, each once, until a vector that the caller still wants would have been offered with
   * the recall. If no key length achieves that, it offers them all.
   *
   * @param wanted the least collision probability of a vector that is still wanted
   */
  void search(double[] vector, double recall, DoubleSupplier wanted, IntConsumer visitor) {
    long[] keys = keysOf(vector);
    int[] starts = new int[TABLES];
    Arrays.setAll(starts, t -> placeOf(keys[t], rows[t]));
    int[] ends = starts.clone();
    BitSet offered = new BitSet(size());
    IntConsumer once =
        id -> {
          if (!offered.get(id)) {
            offered.set(id);
            visitor.accept(id);
          }
        };
    for (int length = KEY_LENGTH; length > 0 && offered.cardinality() < size() / 2; length--) {
      int ignored = Integer.SIZE + BITS * (KEY_LENGTH - length);
      for (int t = 0; t < TABLES; t++) {
        long[] table = rows[t];
        while (starts[t] > 0 && (table[starts[t] - 1] ^ keys[t]) >>> ignored == 0) {
          once.accept((int) table[--starts[t]]);
        }
        while (ends[t] < table.length && (table[ends[t]] ^ keys[t]) >>> ignored == 0) {
          once.accept((int) table[ends[t]++]);
        }
      }
      if (Math.pow(1 - Math.pow(wanted.getAsDouble(), length), TABLES) <= 1 - recall) {
        return;
      }
    }
    IntStream.range(0, size()).forEach(once);
  }

  private static int placeOf(long key, long[] table) {
    int place = Arrays.binarySearch(table, key);
    return place < 0 ? -place - 1 : place;
  }

  private long[] keysOf(double[] vector) {
    long[] values = hashes.of(vector);
    long[] keys = new long[TABLES];
    for (int i = 0; i < values.length; i++) {
      long bits = values[i] & ((1 << BITS) - 1);
      keys[i / KEY_LENGTH] = (keys[i / KEY_LENGTH] << BITS) | (bits << Integer.SIZE);
    }
    return keys;
  }
}
