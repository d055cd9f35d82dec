/** Internal: the similarity join, which finds each window of a fleet a partner within a radius. */
@NullMarked
package io.wasserwatch.detect.join;

import org.jspecify.annotations.NullMarked;
