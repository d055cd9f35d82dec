package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A few windows of each recent episode, to recognise a pattern that keeps coming back. */
final class Habits {
  private static final int WINDOWS_OF_EPISODE = 6;

  private final List<List<Outline>> episodes;

  Habits() {
    this(new ArrayList<>());
  }

  private Habits(List<List<Outline>> episodes) {
    this.episodes = episodes;
  }

  void remember(List<Outline> episode, Grid grid) {
    int size = Math.min(episode.size(), WINDOWS_OF_EPISODE);
    if (size > 0) {
      episodes.add(
          IntStream.range(0, size)
              .mapToObj(i -> episode.get((2 * i + 1) * episode.size() / (2 * size)))
              .toList());
    }
    while (episodes.stream().mapToInt(List::size).sum() > grid.habitsCapacity()) {
      episodes.remove(0);
    }
  }

  /** Whether the window is within the threshold of two earlier episodes. Once may be a fault. */
  boolean include(Outline outline, double threshold, Grid grid) {
    return episodes.stream()
            .filter(
                episode ->
                    episode.stream().anyMatch(old -> grid.distance(outline, old) <= threshold))
            .limit(2)
            .count()
        == 2;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, episodes, (episode, to) -> Bytes.writeAll(to, episode, Outline::writeTo));
  }

  static Habits readFrom(DataInput in) throws IOException {
    return new Habits(Bytes.readAll(in, from -> Bytes.readAll(from, Outline::readFrom)));
  }
}
