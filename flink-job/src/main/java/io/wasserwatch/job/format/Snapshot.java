package io.wasserwatch.job.format;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers a file's readings into one batch for each stream, at the time of its first reading. */
final class Snapshot implements Receiver {
  private final Receiver next;
  private final Map<String, Batch> batches = new LinkedHashMap<>();
  private int held;

  Snapshot(Receiver next) {
    this.next = next;
  }

  /** A file with more samples than a record may hold becomes several batches. */
  @Override
  public void record(List<Observation> readings) {
    if (held + readings.size() > Limits.SAMPLES) {
      handOver();
    }
    held += readings.size();
    for (Observation reading : readings) {
      if (reading.kind() == Observation.Kind.COUNTER) {
        next.record(List.of(reading));
        continue;
      }
      Batch batch = batches.computeIfAbsent(reading.stream(), stream -> new Batch(reading));
      batch.missing += reading.missing();
      Arrays.stream(reading.numbers()).forEach(batch.samples::add);
    }
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    next.deadLetter(letter);
  }

  void handOver() {
    next.record(batches.values().stream().map(Batch::observation).toList());
    batches.clear();
    held = 0;
  }

  private static final class Batch {
    private final Observation first;
    private final Samples samples = new Samples();
    private int missing;

    Batch(Observation first) {
      this.first = first;
    }

    Observation observation() {
      return new Observation(
          first.stream(),
          first.group(),
          first.time(),
          Observation.Kind.BATCH,
          samples.toArray(),
          missing);
    }
  }
}
