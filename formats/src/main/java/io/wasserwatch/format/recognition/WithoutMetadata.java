package io.wasserwatch.format.recognition;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A file that is one reply of an API. A stream with one value beside long series is about them, and
 * is left out.
 */
record WithoutMetadata(FileDecoder content) implements FileDecoder {
  private static final int SERIES = 10;

  /** The streams of a record that are metadata. */
  static Set<String> in(List<Observation> record) {
    Map<String, Long> counts =
        record.stream().collect(Collectors.groupingBy(Observation::stream, Collectors.counting()));
    return counts.values().stream().noneMatch(count -> count >= SERIES)
        ? Set.of()
        : record.stream()
            .filter(one -> one.kind() == Observation.Kind.READING)
            .map(Observation::stream)
            .filter(name -> Long.valueOf(1).equals(counts.get(name)))
            .collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    content.read(
        origin,
        new Receiver() {
          @Override
          public void record(List<Observation> record) {
            Set<String> metadata = in(record);
            receiver.record(
                record.stream().filter(one -> !metadata.contains(one.stream())).toList());
          }

          @Override
          public void deadLetter(DeadLetter letter) {
            receiver.deadLetter(letter);
          }
        });
  }
}
