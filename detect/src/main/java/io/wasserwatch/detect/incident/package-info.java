/** Internal: groups alerts with a likely common cause into incidents. */
@NullMarked
package io.wasserwatch.detect.incident;

import org.jspecify.annotations.NullMarked;
