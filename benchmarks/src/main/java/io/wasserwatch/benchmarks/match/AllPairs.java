package io.wasserwatch.benchmarks.match;

import java.util.function.IntConsumer;

/** Holds a window against every earlier one: floats in one flat array, with an early exit. */
final class AllPairs implements Peer {
  private static final int STRIDE = 4;

  private final int length;
  private final float[] rows;

  AllPairs(Fleet fleet) {
    length = Peer.vectorOf(fleet.windows.get(0)).length;
    rows = new float[fleet.size() * length];
    for (int id = 0; id < fleet.size(); id++) {
      System.arraycopy(Peer.vectorOf(fleet.windows.get(id)), 0, rows, id * length, length);
    }
  }

  @Override
  public void search(int id, IntConsumer matches) {
    for (int other = 0; other < id; other++) {
      float left = RADIUS * RADIUS;
      for (int i = 0; i < length && left >= 0; i += STRIDE) {
        left -= squares(id * length + i, other * length + i);
      }
      if (left >= 0) {
        matches.accept(other);
      }
    }
  }

  private float squares(int one, int other) {
    float a = rows[one] - rows[other];
    float b = rows[one + 1] - rows[other + 1];
    float c = rows[one + 2] - rows[other + 2];
    float d = rows[one + 3] - rows[other + 3];
    return (a * a + b * b) + (c * c + d * d);
  }
}
