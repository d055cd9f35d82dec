/** The Flink job: its topology, its options and its entry point on a cluster. */
@NullMarked
package io.wasserwatch.job;

import org.jspecify.annotations.NullMarked;
