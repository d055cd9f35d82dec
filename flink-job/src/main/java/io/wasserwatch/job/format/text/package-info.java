/** Internal: text as files hold it: encodings, lines, numbers and times. */
@NullMarked
package io.wasserwatch.job.format.text;

import org.jspecify.annotations.NullMarked;
