package io.wasserwatch.detect.drift;

/**
 * Decides which items of a sequence a bounded sample keeps: every n-th. When the sample is full,
 * its owner drops every second item and n grows, until the sample spans its horizon. From then on
 * the owner drops the oldest.
 */
final class Thinning {
  long stride = 1;

  /** The items to pass over before the next is kept. */
  long skip;

  /** Whether the next item is kept. */
  boolean keepsNext() {
    if (skip > 0) {
      skip--;
      return false;
    }
    skip = stride - 1;
    return true;
  }

  /**
   * Asked by a full sample: whether to drop every second item, rather than the oldest.
   *
   * @param horizon the number of items of the sequence that the sample is to span
   */
  boolean halves(int capacity, double horizon) {
    if ((double) stride * capacity >= horizon) {
      return false;
    }
    stride = 2 * stride + 1; // Odd, so that it does not keep hitting one phase of a cycle.
    skip = stride - 1;
    return true;
  }

  long stride() {
    return stride;
  }
}
