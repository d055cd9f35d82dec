/** Internal: every option of the job, and the settings that follow from them for each stream. */
@NullMarked
package io.wasserwatch.job.option;

import org.jspecify.annotations.NullMarked;
