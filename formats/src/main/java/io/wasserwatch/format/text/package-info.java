/** Internal: text as files hold it: encodings, lines, numbers, times and names. */
@NullMarked
package io.wasserwatch.format.text;

import org.jspecify.annotations.NullMarked;
