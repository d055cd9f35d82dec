/** Internal: Telegraf's JSON. */
@NullMarked
package io.wasserwatch.format.telegraf;

import org.jspecify.annotations.NullMarked;
