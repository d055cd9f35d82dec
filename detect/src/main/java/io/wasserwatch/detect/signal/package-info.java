/**
 * Recognises what kind of signal a stream is, and turns its readings into what is to be watched.
 */
@NullMarked
package io.wasserwatch.detect.signal;

import org.jspecify.annotations.NullMarked;
