package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the fold into episodes and incidents reads of a firing or resolved record.
 *
 * @param device the one that the name tells; the stream itself if it tells none
 * @param onset when the change began, which is before the record's time
 * @param ratio the distance in thresholds, from {@link #ratioOf}
 * @param content the whole record, in the form in which its reader keeps it
 */
public record AlertRecord<C>(
    String id,
    String incident,
    boolean isFiring,
    @Nullable String supersededBy,
    String type,
    String stream,
    String device,
    Alert.Severity severity,
    Instant onset,
    Instant time,
    double ratio,
    String summary,
    Map<String, String> labels,
    C content) {

  /** A copy lies below its threshold, and counts as 1. */
  public static double ratioOf(double distance, double threshold) {
    return threshold > 0 ? Math.max(1, distance / threshold) : 1;
  }

  /** Whether {@link #stream} names a device, as in a joint alert. */
  public boolean isOfDevice() {
    return type.equals(Alert.Type.JOINT.label());
  }
}
