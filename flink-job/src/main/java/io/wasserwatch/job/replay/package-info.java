/** Internal: the steps from windows to replay alerts. */
@NullMarked
package io.wasserwatch.job.replay;

import org.jspecify.annotations.NullMarked;
