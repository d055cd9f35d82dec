package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import java.util.Comparator;
import java.util.Optional;

/**
 * An episode, as far as this run has seen it.
 *
 * @param first the firing record, or the resolved one if the episode began in an earlier run
 * @param last the resolved record, or the firing one while the episode is open
 */
record Episode(Alert first, Alert last) {
  /**
   * Those that page before those for the record, open ones before resolved ones, and then the
   * latest first.
   */
  static final Comparator<Episode> BY_INTEREST =
      Comparator.comparing(
              (Episode episode) -> episode.first().rating().severity() == Alert.Severity.INFO)
          .thenComparing(episode -> !episode.isOpen())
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

  /** The window that raised the alert; for a device, that of its first sensor. */
  Moment own() {
    return new Moment(sensor(0).orElse(first.stream()), first.evidence().window().end());
  }

  /**
   * The window that it was measured against: a match's, a neighbour's or an earlier one. For a
   * device, its second sensor's.
   */
  Optional<Moment> other() {
    Detail detail = first.evidence().detail();
    if (detail instanceof Detail.Likeness likeness) {
      return Optional.of(new Moment(requireNonNull(first.match()), likeness.matchWindow().end()));
    } else if (detail instanceof Detail.Repeat repeat) {
      return Optional.of(
          new Moment(requireNonNullElse(first.match(), first.stream()), repeat.original().end()));
    } else if (detail instanceof Detail.Isolation isolation) {
      return Optional.of(new Moment(isolation.neighbour(), own().time()));
    }
    return sensor(1).map(second -> new Moment(second, own().time()));
  }

  private Optional<String> sensor(int rank) {
    return first.evidence().detail() instanceof Detail.Sensors sensors
        ? sensors.ranked().stream().skip(rank).map(Detail.Sensor::stream).findFirst()
        : Optional.empty();
  }

  /** A stream's window that ends at a time, or nearest to it. */
  record Moment(String stream, long time) {}
}
