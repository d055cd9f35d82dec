package io.wasserwatch.job.edge;

import io.wasserwatch.hash.Seeds;
import java.util.Map;

/**
 * Where a live bundle's records come from.
 *
 * @param fleetTimes for each record, the fleet's time at its place in the partition
 * @param originals the bytes of the records that are out of step, by their place in the bundle.
 *     Carrying all would triple the shuffle, for the sake of a rare dead letter.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Provenance(
    String topic,
    int partition,
    long[] offsets,
    long[] fleetTimes,
    Map<Integer, byte[]> originals) {

  /** A number that tells the partition from those of any topic. */
  public int partitionKey() {
    return (int) Seeds.mix(topic.hashCode(), partition);
  }
}
