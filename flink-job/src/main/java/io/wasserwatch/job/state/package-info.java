/** Internal: what operators store and send to each other, and the serializers for it. */
@NullMarked
package io.wasserwatch.job.state;

import org.jspecify.annotations.NullMarked;
