/** Internal: a run's alerts as one self-contained web page. */
@NullMarked
package io.wasserwatch.cli.report;

import org.jspecify.annotations.NullMarked;
