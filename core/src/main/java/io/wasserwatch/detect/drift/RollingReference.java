package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A thinned sample of the last week's windows, and the latest two. */
final class RollingReference {
  private final List<QuantileVector> sample = new ArrayList<>();
  private final Thinning thinning = new Thinning();
  private final List<QuantileVector> latest = new ArrayList<>();

  /** The latest two before the open episode, which the sample may have passed over; or none. */
  private List<QuantileVector> beforeEpisode = List.of();

  /** Takes a whole window as one of the latest. */
  void pass(QuantileVector vector, boolean inEpisode) {
    if (!inEpisode) {
      beforeEpisode = List.of();
    } else if (beforeEpisode.isEmpty()) {
      beforeEpisode = List.copyOf(latest);
    }
    latest.add(vector);
    if (latest.size() > 2) {
      latest.remove(0);
    }
  }

  /** Offers a whole window to a sample that is to span the given number of them. */
  void offer(QuantileVector vector, int capacity, double horizon) {
    if (!thinning.keepsNext()) {
      return;
    }
    sample.add(vector);
    if (sample.size() > capacity && thinning.halves(capacity, horizon)) {
      for (int i = 1; i < sample.size(); i++) {
        sample.remove(i);
      }
    } else if (sample.size() > capacity) {
      sample.remove(0);
    }
  }

  /** The windows that pass a filter. Outside an episode, the oldest comes first. */
  List<QuantileVector> windows(Predicate<QuantileVector> filter) {
    List<QuantileVector> all = new ArrayList<>(sample.size() + latest.size());
    all.addAll(sample);
    for (QuantileVector vector : latest) {
      if (all.isEmpty() || vector.step() > all.get(all.size() - 1).step()) {
        all.add(vector);
      }
    }
    for (QuantileVector vector : beforeEpisode) {
      if (all.stream().noneMatch(other -> other.step() == vector.step())) {
        all.add(vector);
      }
    }
    all.removeIf(filter.negate());
    return all;
  }

  QuantileVector last() {
    return latest.get(latest.size() - 1);
  }

  /** About the number of windows that the sample was drawn from. */
  long span() {
    return sample.size() * thinning.stride();
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, sample, QuantileVector::writeTo);
    thinning.writeTo(out);
    Bytes.writeAll(out, latest, QuantileVector::writeTo);
    Bytes.writeAll(out, beforeEpisode, QuantileVector::writeTo);
  }

  void readFrom(DataInput in) throws IOException {
    sample.addAll(Bytes.readAll(in, QuantileVector::readFrom));
    thinning.readFrom(in);
    latest.addAll(Bytes.readAll(in, QuantileVector::readFrom));
    beforeEpisode = Bytes.readAll(in, QuantileVector::readFrom);
  }
}
