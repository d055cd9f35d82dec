package io.wasserwatch.format.table;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.SampleBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers a file's readings into one batch for each stream, at the time of its first reading. */
final class SnapshotBatcher implements Receiver {
  private final Receiver next;
  private final Map<String, Batch> batches = new LinkedHashMap<>();
  private int held;

  SnapshotBatcher(Receiver next) {
    this.next = next;
  }

  /** A file with more samples than a record may hold becomes several batches. */
  @Override
  public void record(List<Observation> readings) {
    if (held + readings.size() > Limits.SAMPLES) {
      flush();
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

  void flush() {
    next.record(batches.values().stream().map(Batch::observation).toList());
    batches.clear();
    held = 0;
  }

  private static final class Batch {
    private final Observation first;
    private final SampleBuffer samples = new SampleBuffer();
    private int missing;

    Batch(Observation first) {
      this.first = first;
    }

    Observation observation() {
      double[] all = samples.toArray();
      return new Observation(
          first.stream(), first.group(), first.time(), Observation.Kind.BATCH, all, missing);
    }
  }
}
