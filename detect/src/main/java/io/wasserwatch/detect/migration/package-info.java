/**
 * Internal: the readers of layouts that only earlier releases wrote. Not part of the library's API.
 */
@NullMarked
package io.wasserwatch.detect.migration;

import org.jspecify.annotations.NullMarked;
