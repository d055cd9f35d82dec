package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import org.jspecify.annotations.Nullable;

/**
 * What silence detection says of a stream to the step that knows its family.
 *
 * @param alert null if the report only says that the stream has begun
 */
public record SilenceReport(Series series, long firstSeen, @Nullable Alert alert) {
  public String family() {
    return series.group() + "\n" + Successions.familyOf(series.stream());
  }
}
