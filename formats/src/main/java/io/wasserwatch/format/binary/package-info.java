/**
 * Tables in binary files. Their libraries are on the command's class path, and not in the cluster's
 * jar.
 */
@NullMarked
package io.wasserwatch.format.binary;

import org.jspecify.annotations.NullMarked;
