package io.wasserwatch.detect.silence;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Why a silence may be harmless, and so pages nobody yet.
 *
 * @param millis the length of silence that it covers
 */
record Excuse(long millis, String reason) {
  static final Excuse NONE = new Excuse(0, "");
  static final long FOR_GOOD = Long.MAX_VALUE;

  private static final long HOUR = Duration.ofHours(1).toMillis();

  /**
   * From the start of a Thursday in UTC, as the epoch is: Friday afternoon in any zone, to the end
   * of Saturday.
   */
  private static final long WEEKEND_FROM = 28 * HOUR;

  private static final long WEEKEND_UNTIL = 72 * HOUR;
  private static final long LONGEST_WEEKEND = 72 * HOUR;

  /** The longest excuse for the silence since the stream's last record. */
  static Excuse of(SilenceState state, SilenceRule rule) {
    if (rule.after() != SilenceRule.LEARNED) {
      return NONE;
    } else if (state.lastSeen >= state.onChangeSince) {
      return new Excuse(FOR_GOOD, "it reports only changes");
    }
    List<Excuse> all = new ArrayList<>(List.of(NONE));
    if (Successions.isOfAPod(state.series.stream())) {
      all.add(new Excuse(Successions.HANDOVER, "another pod may take its place"));
    }
    if (rule.learnsRoutines()) {
      long age = state.lastSeen - state.firstSeen;
      long inWeek = Math.floorMod(state.lastSeen, Pauses.WEEK);
      long precedent = state.gaps.pauses.explained(state.lastSeen, 1);
      all.add(new Excuse(precedent, "it has paused like this before"));
      if (precedent < Pauses.DAY / 4 && state.gaps.pauses.hasLongOneLike(state.lastSeen)) {
        all.add(new Excuse(Pauses.DAY, "it has stopped at this time of day before"));
      }
      // A stream that pauses each night is back by the time of day at which it was first seen.
      if (age < Pauses.DAY) {
        all.add(new Excuse(Pauses.DAY - age + Pauses.SAME_TIME, "this may be its first night"));
      }
      if (age < Pauses.WEEK && inWeek >= WEEKEND_FROM && inWeek < WEEKEND_UNTIL) {
        all.add(
            new Excuse(
                LONGEST_WEEKEND,
                age < Pauses.DAY
                    ? "this may be its first night or weekend"
                    : "this may be its first weekend"));
      }
    }
    return Collections.max(all, Comparator.comparingLong(Excuse::millis));
  }
}
