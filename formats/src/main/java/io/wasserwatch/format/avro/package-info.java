/** Internal: Avro records and container files, and the schema registry. */
@NullMarked
package io.wasserwatch.format.avro;

import org.jspecify.annotations.NullMarked;
