/** What every command shares: the terminal, the logs, signals and temporary files. */
@NullMarked
package io.wasserwatch.cli.terminal;

import org.jspecify.annotations.NullMarked;
