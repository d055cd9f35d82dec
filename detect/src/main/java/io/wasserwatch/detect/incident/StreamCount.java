package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.hash.Seeds;
import java.time.Duration;

/**
 * An estimate of the streams in a group or a device. One stream in 64, chosen by its name, reports
 * once an hour.
 */
@Tag('c')
public final class StreamCount implements IncidentStore.Fact {
  private static final int ONE_IN = 64;
  private static final long HOUR = Duration.ofHours(1).toMillis();

  long since;
  private long hour;
  private long thisHour;
  private long hourBefore;

  StreamCount(long since) {
    this.since = since;
  }

  /**
   * Whether a stream reports with a window.
   *
   * @param previousEnd the end of its window before, or 0
   */
  public static boolean isDue(String stream, long previousEnd, long end) {
    return Math.floorDiv(end, HOUR) != Math.floorDiv(previousEnd, HOUR)
        && Seeds.mix(0, stream) % ONE_IN == 0;
  }

  void count(long time) {
    if (Math.floorDiv(time, HOUR) != hour) {
      hour = Math.floorDiv(time, HOUR);
      hourBefore = thisHour;
      thisHour = 0;
    }
    thisHour++;
  }

  long streams() {
    return ONE_IN * Math.max(thisHour, hourBefore);
  }
}
