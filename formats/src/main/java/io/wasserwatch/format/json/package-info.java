/** Internal: native records, any other JSON, and the files that hold them. */
@NullMarked
package io.wasserwatch.format.json;

import org.jspecify.annotations.NullMarked;
