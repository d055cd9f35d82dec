package io.wasserwatch.job.edge;

import io.wasserwatch.format.Observation;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The observations that were read from one partition at one go, in their order.
 *
 * @param skipped the fields that were not read, and whether each holds true and false
 */
public record Arrivals(
    String topic, int partition, List<Arrival> all, SortedMap<String, Boolean> skipped)
    implements SourceRecord {

  /**
   * One observation. With no numbers, it only corrects the fleet time of the stream's last ones.
   *
   * @param several its numbers, unless it is a reading
   * @param fleetTime the fleet's time at its place in the partition
   * @param original its record's bytes, if it is out of step
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  public record Arrival(
      String stream,
      String group,
      Observation.Kind kind,
      long time,
      double reading,
      double @Nullable [] several,
      long offset,
      long fleetTime,
      byte @Nullable [] original) {

    public Arrival correctedTo(long rightTime) {
      return new Arrival(stream, group, kind, time, 0, new double[0], offset, rightTime, null);
    }

    public boolean isTimeCorrection() {
      return several != null && several.length == 0;
    }
  }
}
