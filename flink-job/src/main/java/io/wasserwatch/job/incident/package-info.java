/** Internal: the step that groups alerts into incidents. */
@NullMarked
package io.wasserwatch.job.incident;

import org.jspecify.annotations.NullMarked;
