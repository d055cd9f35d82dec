/** Internal: alerts, and the episodes that open and end them. */
@NullMarked
package io.wasserwatch.detect.episode;

import org.jspecify.annotations.NullMarked;
