package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import java.util.function.IntConsumer;
import org.apache.commons.math3.stat.StatUtils;

/** Another way to find copies, built over one fleet. */
interface Peer {
  /** How far a copy may lie from its original, between vectors of length 1. */
  float RADIUS = 0.01f;

  /** Reports the other windows that lie within the radius of this one. */
  void search(int id, IntConsumer matches);

  /** Makes later searches more thorough, and says whether that was possible. */
  default boolean tryHarder() {
    return false;
  }

  /** What the hash is given: a window's means on 16 cells, with mean 0 and length 1. */
  static float[] vectorOf(Window window) {
    double[] means = StatUtils.normalize(Cells.even(16, 2).means(window.function()));
    float[] vector = new float[means.length];
    for (int i = 0; i < means.length; i++) {
      vector[i] = (float) (means[i] / Math.sqrt(means.length - 1));
    }
    return vector;
  }
}
