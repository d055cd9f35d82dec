/** The commands that ask and tell a running job. */
@NullMarked
package io.wasserwatch.cli.control;

import org.jspecify.annotations.NullMarked;
