package io.wasserwatch.format.hint;

/** When a stream's readings came. */
final class TimeProfile {
  private static final int FEWEST = 10;

  long first = Long.MAX_VALUE;
  long last = Long.MIN_VALUE;
  private long count;
  private long sameTimes;
  private long time;
  private long gap;

  /** Takes the next reading's time. They may run forwards or backwards. */
  void add(long at) {
    first = Math.min(first, at);
    last = Math.max(last, at);
    if (count++ > 0) {
      gap = Math.abs(at - time);
      sameTimes += gap == 0 ? 1 : 0;
    }
    time = at;
  }

  /** Several sources share the name. */
  boolean repeatsTimes() {
    return count >= FEWEST && 2 * sameTimes >= count - 1;
  }

  /** Times that differ by no more than this count as one moment. */
  long near() {
    return 3 * gap;
  }
}
