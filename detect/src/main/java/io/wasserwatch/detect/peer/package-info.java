/** Outliers: streams that do not do what their peers do now. */
@NullMarked
package io.wasserwatch.detect.peer;

import org.jspecify.annotations.NullMarked;
