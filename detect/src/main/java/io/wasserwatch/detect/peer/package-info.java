/**
 * Internal: finds streams that have left their neighbours. Not part of the library's API.
 *
 * <p>{@link io.wasserwatch.detect.outlier.ApproximateSearch} finds most windows a neighbour
 * cheaply. {@link io.wasserwatch.detect.outlier.NeighbourModel} learns how close that usually is,
 * and sends a query when none is close enough. {@link io.wasserwatch.detect.outlier.ExactSearch}
 * then looks through the whole group without hashing, and only on its answers does {@link
 * io.wasserwatch.detect.outlier.OutlierDetector} raise an alert.
 */
@NullMarked
package io.wasserwatch.detect.peer;

import org.jspecify.annotations.NullMarked;
