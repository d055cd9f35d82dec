/** Internal: how an option is declared, and read from flags and from a YAML file. */
@NullMarked
package io.wasserwatch.job.option.parser;

import org.jspecify.annotations.NullMarked;
