package io.wasserwatch.format.text;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells apart the two passes through the hour that comes twice when clocks go back, by the order of
 * each stream's records.
 */
public final class RepeatedHour {
  /** No place has this offset. A time that comes out otherwise under it has stated no zone. */
  public static final ZoneId NOWHERE = ZoneOffset.ofTotalSeconds(1);

  private static final int MOST_STREAMS = 100_000;

  private final Map<String, Progress> streams = new HashMap<>();
  private long local = Times.NONE;
  private long later;

  private static final class Progress {
    long last = Times.NONE;
    boolean descends;
    boolean repeatsTimes;
  }

  /**
   * Takes a time that was read from a zone's local clock, as the earlier of two if there are two.
   */
  public void note(long time, ZoneId zone) {
    local = time;
    ZonedDateTime clock = Instant.ofEpochMilli(time).atZone(zone);
    later = clock.withLaterOffsetAtOverlap().toInstant().toEpochMilli();
  }

  /** The time of a stream's record: that of the two which goes on in the stream's direction. */
  public long resolve(String stream, long time) {
    if (time != local || (streams.size() == MOST_STREAMS && !streams.containsKey(stream))) {
      return time;
    }
    Progress own = streams.computeIfAbsent(stream, any -> new Progress());
    long chosen = time;
    if (later != time && own.last != Times.NONE) {
      long tie = own.repeatsTimes ? 1 : 0;
      boolean isLater =
          own.descends ? later < own.last + tie : time <= own.last - tie && later > own.last - tie;
      chosen = isLater ? later : time;
    } else if (own.last != Times.NONE) {
      own.repeatsTimes |= time == own.last;
      own.descends = time == own.last ? own.descends : time < own.last;
    }
    own.last = chosen;
    return chosen;
  }
}
