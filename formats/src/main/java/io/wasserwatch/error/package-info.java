/** Internal: failures that a user can mend, each told in one line. */
@NullMarked
package io.wasserwatch.error;

import org.jspecify.annotations.NullMarked;
