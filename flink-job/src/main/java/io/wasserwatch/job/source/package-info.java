/** Internal: reads files and topics into bundles, and keeps event time. */
@NullMarked
package io.wasserwatch.job.source;

import org.jspecify.annotations.NullMarked;
