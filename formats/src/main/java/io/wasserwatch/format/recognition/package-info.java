/**
 * Internal: recognises the format of a file or a Kafka record by its content, and hands it to that
 * format's package.
 */
@NullMarked
package io.wasserwatch.format.recognition;

import org.jspecify.annotations.NullMarked;
