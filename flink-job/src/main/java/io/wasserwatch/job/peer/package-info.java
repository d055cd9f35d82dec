/** The step that judges each stream by its peers. */
@NullMarked
package io.wasserwatch.job.peer;

import org.jspecify.annotations.NullMarked;
