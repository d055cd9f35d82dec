package io.wasserwatch.detect.drift;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A thinned sample of the last week's windows, and the latest two. */
final class RollingReference {
  final List<QuantileVector> sample = new ArrayList<>();
  final Thinning thinning = new Thinning();
  final List<QuantileVector> latest = new ArrayList<>();

  /** The latest two before the open episode, which the sample may have passed over; or none. */
  List<QuantileVector> beforeEpisode = List.of();

  /** Takes a whole window as one of the latest. */
  void recordLatest(QuantileVector vector, boolean inEpisode) {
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
}
