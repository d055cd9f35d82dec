/** The text that Prometheus scrapes. */
@NullMarked
package io.wasserwatch.format.prometheus;

import org.jspecify.annotations.NullMarked;
