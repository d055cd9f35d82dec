/** Internal: joint drift, a change in how a device's sensors move together. */
@NullMarked
package io.wasserwatch.detect.joint;

import org.jspecify.annotations.NullMarked;
