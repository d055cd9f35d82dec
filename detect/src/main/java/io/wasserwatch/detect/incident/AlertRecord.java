package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the fold into episodes and incidents reads of a firing or resolved record.
 *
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
    Alert.Severity severity,
    Instant time,
    double ratio,
    String summary,
    C content) {

  public static AlertRecord<Alert> of(Alert alert) {
    return new AlertRecord<>(
        alert.id(),
        alert.incident(),
        alert.status() == Alert.Status.FIRING,
        alert.supersededBy(),
        alert.type().label(),
        alert.stream(),
        alert.rating().severity(),
        Instant.ofEpochMilli(alert.time()),
        ratioOf(alert.evidence().distance(), alert.evidence().threshold()),
        alert.summary(),
        alert);
  }

  /** A copy lies below its threshold, and counts as 1. */
  public static double ratioOf(double distance, double threshold) {
    return threshold > 0 ? Math.max(1, distance / threshold) : 1;
  }
}
