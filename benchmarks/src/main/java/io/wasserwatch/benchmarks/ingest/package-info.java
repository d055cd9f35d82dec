/** The whole job on a real broker, beside a job that drops its input and a plain one. */
@NullMarked
package io.wasserwatch.benchmarks.ingest;

import org.jspecify.annotations.NullMarked;
