package io.wasserwatch.cli.report;

import io.wasserwatch.detect.Alert;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An episode, as far as this run has seen it.
 *
 * @param first the firing record, or the resolved one if the episode began in an earlier run
 * @param last the resolved record, or the firing one while the episode is open
 */
record Episode(Alert first, Alert last) {
  /** Open episodes before resolved ones, and then the latest first. */
  static final Comparator<Episode> BY_INTEREST =
      Comparator.comparing((Episode episode) -> !episode.isOpen())
          .thenComparing(episode -> episode.first().time(), Comparator.reverseOrder())
          .thenComparing(episode -> episode.first().stream())
          .thenComparing(episode -> episode.first().id());

  boolean isOpen() {
    return last.status() == Alert.Status.FIRING;
  }

  boolean beganInThisRun() {
    return first.status() == Alert.Status.FIRING;
  }

  /** A record that comes again, as after a restart from a checkpoint, changes nothing. */
  Episode with(Alert record) {
    return record.status() == Alert.Status.FIRING
        ? new Episode(record, last)
        : new Episode(beganInThisRun() ? first : record, record);
  }

  /** The stream, and its match if it has another. */
  List<String> streams() {
    return Stream.concat(Stream.of(first.stream()), Stream.ofNullable(first.match()))
        .distinct()
        .toList();
  }

  /** The window that raised the alert. */
  Moment own() {
    return new Moment(first.stream(), first.evidence().window().end());
  }

  /** The window that it looked the same as, if any. */
  Optional<Moment> other() {
    return Optional.ofNullable(first.match()).map(match -> new Moment(match, own().time()));
  }

  /** A stream's window that ends at a time, or nearest to it. */
  record Moment(String stream, long time) {}
}
