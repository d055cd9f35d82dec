/** The web page of a running job. It holds nothing that the job's topics do not. */
@NullMarked
package io.wasserwatch.cli.console;

import org.jspecify.annotations.NullMarked;
