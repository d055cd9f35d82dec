package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import java.time.Instant;
import java.util.Comparator;

/**
 * An alert's records, as far as they have been read.
 *
 * @param first the firing record, or the resolved one while that is the only one
 * @param last the resolved record, or the firing one while the episode is open
 */
public record Episode<C>(AlertRecord<C> first, AlertRecord<C> last) {
  /** The most severe first, then the furthest out. */
  static final Comparator<Episode<?>> WORST_FIRST =
      Comparator.<Episode<?>, Alert.Severity>comparing(episode -> episode.first().severity())
          .thenComparingDouble(episode -> episode.first().ratio())
          .reversed()
          .thenComparing(episode -> episode.first().stream())
          .thenComparing(Episode::id);

  static final Comparator<Episode<?>> EARLIEST_FIRST =
      Comparator.<Episode<?>, Instant>comparing(episode -> episode.first().onset())
          .thenComparing(WORST_FIRST);

  public static <C> Episode<C> of(AlertRecord<C> record) {
    return new Episode<>(record, record);
  }

  /** Records may come in either order, and one that comes again changes nothing. */
  public Episode<C> with(AlertRecord<C> record) {
    if (record.isFiring()) {
      return hasStart() ? this : new Episode<>(record, last);
    }
    return isOpen() ? new Episode<>(first, record) : this;
  }

  public String id() {
    return first.id();
  }

  public boolean isOpen() {
    return last.isFiring();
  }

  /** Whether its firing record has been read. */
  public boolean hasStart() {
    return first.isFiring();
  }
}
