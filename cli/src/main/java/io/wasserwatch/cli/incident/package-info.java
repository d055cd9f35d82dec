/** Internal: alerts gathered into their incidents, for people to read. */
@NullMarked
package io.wasserwatch.cli.incident;

import org.jspecify.annotations.NullMarked;
