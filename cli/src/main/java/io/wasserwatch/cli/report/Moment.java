package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import java.util.Optional;

/** A stream's window that ends at a time, or nearest to it. */
record Moment(String stream, long time) {
  /** The window that raised an alert; for a device, that of its first sensor. */
  static Moment own(Alert alert) {
    return new Moment(sensor(alert, 0).orElse(alert.stream()), alert.evidence().window().end());
  }

  /**
   * The window that it was measured against: a match's, a neighbour's or an earlier one. For a
   * device, its second sensor's.
   */
  static Optional<Moment> other(Alert alert) {
    Detail detail = alert.evidence().detail();
    if (detail instanceof Detail.Likeness likeness) {
      return Optional.of(new Moment(requireNonNull(alert.match()), likeness.matchWindow().end()));
    } else if (detail instanceof Detail.Copy copy) {
      return Optional.of(
          new Moment(requireNonNullElse(alert.match(), alert.stream()), copy.matchWindow().end()));
    } else if (detail instanceof Detail.Isolation isolation) {
      return Optional.of(new Moment(isolation.neighbour(), own(alert).time()));
    }
    return sensor(alert, 1).map(second -> new Moment(second, own(alert).time()));
  }

  private static Optional<String> sensor(Alert alert, int rank) {
    return alert.evidence().detail() instanceof Detail.Sensors sensors
        ? sensors.ranked().stream().skip(rank).map(Detail.Sensor::stream).findFirst()
        : Optional.empty();
  }
}
