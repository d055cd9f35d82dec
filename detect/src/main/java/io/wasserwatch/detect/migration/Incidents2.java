package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Tag;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * Turns the incident state of format 2 into records of today. Format 2 took an alert's time for its
 * onset.
 */
final class Incidents2 {
  private Incidents2() {}

  record Measured(String name, List<Double> change) {
    static Measured of(String stream) {
      return new Measured(stream, List.of());
    }
  }

  @Tag('B')
  record Onset(
      String type,
      String stream,
      String group,
      Optional<String> device,
      @Count long windowMillis,
      @Count long age,
      @Count long step,
      Measured quantity) {}

  record Cluster(
      long first,
      long last,
      List<Measured> quantities,
      boolean isInBurst,
      Optional<String> incident) {}

  @Tag('d')
  record Clusters(List<Cluster> all, long expiry) {}

  @Tag('r')
  record Rate(
      long last, NavigableMap<Long, Format2.Onsets> recent, double onsets, double exposure) {}

  /** A burst that was under way is found again from the recent onsets, and gets a new incident. */
  static Object upgrade(Object old) {
    if (old instanceof Format2Matching.Onset onset) {
      return new Onset(
          onset.type(),
          onset.stream(),
          onset.group(),
          onset.device(),
          onset.windowMillis(),
          0,
          onset.windowMillis(),
          Measured.of(onset.stream()));
    } else if (old instanceof Format2.DeviceAlerts device) {
      List<Measured> quantities = device.streams().stream().map(Measured::of).toList();
      return new Clusters(
          List.of(
              new Cluster(
                  device.start(),
                  device.start(),
                  quantities,
                  device.isInBurst(),
                  device.incident())),
          device.expiry());
    } else if (old instanceof Format2.AlertRate rate) {
      return new Rate(rate.last(), rate.recent(), rate.onsets(), rate.exposure());
    }
    return old;
  }
}
