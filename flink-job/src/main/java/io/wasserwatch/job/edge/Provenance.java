package io.wasserwatch.job.edge;

import java.util.Map;

/**
 * Where a live bundle's records come from.
 *
 * @param partitionTimes the time that the partition had reached at each of the last two records, or
 *     at the only one
 * @param originals the bytes of the records that are out of step, by their place in the bundle.
 *     Carrying all would triple the shuffle, for the sake of a rare dead letter.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Provenance(
    String topic,
    int partition,
    long[] offsets,
    long[] partitionTimes,
    Map<Integer, byte[]> originals) {
  public long lastPartitionTime() {
    return partitionTimes[partitionTimes.length - 1];
  }
}
