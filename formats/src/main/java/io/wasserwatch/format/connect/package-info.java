/** Internal: Kafka Connect's JSON envelope. */
@NullMarked
package io.wasserwatch.format.connect;

import org.jspecify.annotations.NullMarked;
