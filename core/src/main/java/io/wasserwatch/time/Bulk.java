package io.wasserwatch.time;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * The time that the bulk of one partition's streams has reached: the lower median of their latest
 * times, over a sample of streams. Each stream has one vote, however much it sends.
 */
final class Bulk {
  static final long UNKNOWN = Long.MIN_VALUE;

  /** The voters are the streams with the lowest hashes, a sample that no burst can crowd out. */
  private static final int SEATS = 64;

  /** A voter loses its seat when silent for one whole term, so dead streams hold nothing back. */
  private static final long TERM = Duration.ofHours(1).toMillis();

  private final Map<Integer, Voter> voters = new HashMap<>();
  private final long[] sortedTimes = new long[SEATS];
  private int highestSeated = Integer.MAX_VALUE;
  private long recounts;

  /* Terms are timed by one stream's own progress: its clock may be off, but its pace is right. */
  private int pacer;
  private long pacerTime = UNKNOWN;
  private long recordsWithoutPace;
  private long pacersPatience;
  private long elapsedInTerm;
  private long term;

  /** Takes a record's time. The stream is a well-mixed hash, not negative. */
  void observe(int stream, long time) {
    keepPace(stream, time);
    if (stream > highestSeated) {
      return;
    }
    Voter voter = voters.get(stream);
    if (voter == null) {
      seat(stream, time);
      return;
    }
    long before = voter.latest;
    voter.vote(time, term);
    replace(before, voter.latest);
  }

  long time() {
    return switch (voters.size()) {
      case 0 -> UNKNOWN;
      case 1 -> voters.values().iterator().next().steady;
      default -> sortedTimes[(voters.size() - 1) / 2];
    };
  }

  /** The latest time of any voter. */
  long front() {
    return voters.isEmpty() ? UNKNOWN : sortedTimes[voters.size() - 1];
  }

  /** Counts the changes in who votes. */
  long recounts() {
    return recounts;
  }

  long term() {
    return term;
  }

  Map<Integer, Long> votes() {
    Map<Integer, Long> votes = new HashMap<>();
    voters.forEach(
        (stream, voter) -> votes.put(stream, voters.size() == 1 ? voter.steady : voter.latest));
    return votes;
  }

  private void seat(int stream, long time) {
    if (voters.size() == SEATS) {
      voters.remove(highestSeated);
    }
    voters.put(stream, new Voter(time, term));
    recount();
  }

  private void recount() {
    recounts++;
    int seat = 0;
    for (Voter voter : voters.values()) {
      sortedTimes[seat++] = voter.latest;
    }
    Arrays.sort(sortedTimes, 0, seat);
    highestSeated = seat == SEATS ? Collections.max(voters.keySet()) : Integer.MAX_VALUE;
    pacersPatience = 16 + 8 * streams();
  }

  private void replace(long old, long time) {
    int size = voters.size();
    int from = Arrays.binarySearch(sortedTimes, 0, size, old);
    int found = Arrays.binarySearch(sortedTimes, 0, size, time);
    int to = found < 0 ? -found - 1 : found;
    if (to > from) {
      System.arraycopy(sortedTimes, from + 1, sortedTimes, from, --to - from);
    } else {
      System.arraycopy(sortedTimes, to, sortedTimes, to + 1, from - to);
    }
    sortedTimes[to] = time;
  }

  private void keepPace(int stream, long time) {
    if (stream == pacer && pacerTime != UNKNOWN && time > pacerTime) {
      elapsedInTerm += Math.min(time - pacerTime, TERM / 4); // One leap is not a term.
      pacerTime = time;
      recordsWithoutPace = 0;
    } else if (pacerTime == UNKNOWN || ++recordsWithoutPace > pacersPatience) {
      pacer = stream;
      pacerTime = time;
      recordsWithoutPace = 0;
    }
    if (elapsedInTerm >= TERM) {
      elapsedInTerm = 0;
      term++;
      voters.values().removeIf(voter -> voter.term < term - 1);
      recount();
    }
  }

  /** An estimate of the number of streams, from how low a hash must be to get a seat. */
  private long streams() {
    return (long) voters.size() * Integer.MAX_VALUE / Math.max(1, highestSeated);
  }

  private static final class Voter {
    long latest;
    long term;

    /** The latest time, unless that was a leap: a lone voter has no median to hide a stray in. */
    long steady;

    private long step;

    /** Whether the last record went back in time. It takes two in a row to move a vote back. */
    private boolean doubted;

    Voter(long time, long term) {
      this.latest = time;
      this.steady = time;
      this.term = term;
    }

    void vote(long time, long now) {
      doubted = !doubted && time < latest;
      if (time != latest && !doubted) {
        steady = time - latest <= 2 * step ? time : latest;
        step = Math.max(0, time - latest);
        latest = time;
      }
      term = now;
    }
  }
}
