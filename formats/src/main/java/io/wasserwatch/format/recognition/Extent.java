package io.wasserwatch.format.recognition;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;

/** How many records a file has, from when to when, and in which columns or streams. */
final class Extent implements Receiver {
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private Set<String> columns = new HashSet<>();
  private long records;

  @Override
  public void record(List<Observation> observations) {
    records++;
    for (Observation observation : observations) {
      times.accept(observation.time());
      columns.add(observation.stream());
    }
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    records++;
  }

  /** A table keeps its columns on a day on which one is empty, and so gives no stream. */
  void setColumns(Set<String> names) {
    columns = names;
  }

  Set<String> columns() {
    return columns;
  }

  long records() {
    return records;
  }

  long first() {
    return times.getMin();
  }

  long last() {
    return times.getMax();
  }

  /** Whether the two share more than the one instant at which a logger changes files. */
  boolean overlaps(Extent other) {
    return (first() < other.last() && other.first() < last()) || first() == other.first();
  }
}
