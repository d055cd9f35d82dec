/** Internal: InfluxDB line protocol. */
@NullMarked
package io.wasserwatch.format.influx;

import org.jspecify.annotations.NullMarked;
