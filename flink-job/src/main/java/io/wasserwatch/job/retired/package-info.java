/** Internal: the steps that only hold a uid of an earlier release. */
@NullMarked
package io.wasserwatch.job.retired;

import org.jspecify.annotations.NullMarked;
