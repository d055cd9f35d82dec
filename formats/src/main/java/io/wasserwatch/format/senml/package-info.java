/** Internal: SenML. */
@NullMarked
package io.wasserwatch.format.senml;

import org.jspecify.annotations.NullMarked;
