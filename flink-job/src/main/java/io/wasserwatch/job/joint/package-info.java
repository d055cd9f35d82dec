/** Internal: the step that looks for joint drift. */
@NullMarked
package io.wasserwatch.job.joint;

import org.jspecify.annotations.NullMarked;
