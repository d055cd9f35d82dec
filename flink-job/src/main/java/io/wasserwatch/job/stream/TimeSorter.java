package io.wasserwatch.job.stream;

import io.wasserwatch.format.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Passes observations on in the order of time, as far as a buffer of bounded size allows. */
public final class TimeSorter implements Consumer<Observation> {
  /** In numbers, of which an observation itself is worth about ten: some 30 MB. */
  private static final int CAPACITY = 4_000_000;

  private final Consumer<Observation> next;
  private final List<Observation> waiting = new ArrayList<>();
  private long held;

  public TimeSorter(Consumer<Observation> next) {
    this.next = next;
  }

  @Override
  public void accept(Observation one) {
    waiting.add(one);
    held += 10 + one.numbers().length;
    if (held > CAPACITY) {
      flush();
    }
  }

  public void flush() {
    waiting.sort(Comparator.comparingLong(Observation::time));
    waiting.forEach(next);
    waiting.clear();
    held = 0;
  }
}
