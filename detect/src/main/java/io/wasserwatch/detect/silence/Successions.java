package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.TimePhrases;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * When the streams of one family began, to tell a stream that was replaced from one that died. A
 * family is the names that differ only in numbers and hashes, as those of one deployment's pods do.
 * Each new stream replaces one other at most, so it cannot hide an outage of many.
 */
public final class Successions {
  /** How long before or after a stream's last record its successor may begin. */
  static final long HANDOVER = Duration.ofMinutes(10).toMillis();

  private static final long SLOT = 10_000;
  private static final int MOST_SLOTS = 256;

  /** Longer than any silence that is excused for want of history. */
  private static final long MEMORY = Duration.ofDays(4).toMillis();

  /** The characters from which Kubernetes makes the ends of names. */
  private static final String GENERATED = "[bcdfghjklmnpqrstvwxz2456789]";

  private static final Pattern POD =
      Pattern.compile("-(?!\\d{5})" + GENERATED + "{5}(?!\\p{Alnum})");
  private static final Pattern VARYING =
      Pattern.compile(
          "(?<!\\p{Alnum})(\\p{XDigit}{4,}+|" + GENERATED + "{5,10}+)(?!\\p{Alnum})|\\d+");

  /** By the end of a slot: the streams that began in it, and have replaced none yet. */
  private final NavigableMap<Long, Integer> begun = new TreeMap<>();

  static String familyOf(String stream) {
    return VARYING.matcher(stream).replaceAll("*");
  }

  /** Whether other names can be of this stream's family. */
  public static boolean hasFamily(String stream) {
    return VARYING.matcher(stream).find();
  }

  static boolean isOfAPod(String stream) {
    return POD.matcher(stream).find();
  }

  public void begin(long time) {
    begun.merge(time - Math.floorMod(time, SLOT) + SLOT, 1, Integer::sum);
    if (begun.size() > MOST_SLOTS) {
      begun.pollFirstEntry();
    }
  }

  /**
   * Looks for a successor of a stream whose silence begins or grows worse with this record.
   *
   * @return the records to send in its place, which end the episode; none if there is no successor
   */
  public List<Alert> replace(Alert alert, long firstSeen) {
    if (!(alert.evidence().detail() instanceof Detail.Silence silence)
        || (alert.status() != Alert.Status.FIRING && alert.supersededBy() == null)) {
      return List.of();
    }
    long gaps = Math.round(2 * silence.usualGap());
    long reach = Math.max(HANDOVER, gaps);
    // Streams that began together with this one are its peers.
    long earliest = Math.max(firstSeen + Math.max(6 * SLOT, gaps), silence.lastSeen() - reach);
    Long slot = begun.higherKey(earliest);
    if (slot == null || slot > Math.min(alert.time(), silence.lastSeen() + reach)) {
      return List.of();
    }
    begun.computeIfPresent(slot, (key, count) -> count == 1 ? null : count - 1);
    String why =
        "was replaced by a stream of a like name; its last record was at "
            + TimePhrases.moment(silence.lastSeen());
    Alert firing = alert.excused(why);
    Alert end = firing.resolved(Alert.Status.EXPIRED, alert.time(), alert.evidence(), why);
    return alert.status() == Alert.Status.FIRING ? List.of(firing, end) : List.of(end);
  }

  /** The time from which nothing here is of use. */
  public long expiry() {
    return begun.isEmpty() ? Long.MIN_VALUE : begun.lastKey() + MEMORY;
  }
}
