/** Internal: OpenTelemetry's metrics, in protobuf and in JSON. */
@NullMarked
package io.wasserwatch.format.otlp;

import org.jspecify.annotations.NullMarked;
