package io.wasserwatch.detect.peer;

import org.jspecify.annotations.Nullable;

/**
 * What one shard found for a query.
 *
 * @param nearest a neighbour that is close enough, or else the nearest that was measured
 * @param complete whether no window that could be close enough was left out
 * @param hasFormerNeighbour whether one of the stream's last neighbours has a window to compare
 */
public record QueryResult(
    long step, @Nullable NeighbourDistance nearest, boolean complete, boolean hasFormerNeighbour) {}
