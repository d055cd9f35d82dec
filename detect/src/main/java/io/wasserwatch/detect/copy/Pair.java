package io.wasserwatch.detect.copy;

import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A stream and one that it may be a copy of: their windows that wait, and the evidence so far. */
final class Pair {
  /** The fewest windows in a row that must disagree to end a copy. */
  static final int MISSES_TO_END = 3;

  /** The windows that may wait for a counterpart: any few, and more only within the horizon. */
  private static final int FEW_WAITING = 8;

  private static final int MOST_WAITING = 512;

  /** A batch's time may be a little off, so it is tried against this many of the leader's. */
  private static final int COUNTERPARTS = 3;

  /** Few windows give under half a nat, so these are enough for an alert. */
  private static final int MOST_COUNTED = 64;

  final String leader;

  /** By step. */
  final NavigableMap<Long, Part> own = new TreeMap<>();

  final NavigableMap<Long, Part> other = new TreeMap<>();
  Traits ownTraits = Traits.NONE;
  Traits otherTraits = Traits.NONE;

  /** By how much the stream's windows end later than their counterparts. */
  long lag;

  /** None for a plain copy. */
  Moments moments = Moments.NONE;

  double nats;

  /**
   * The hashes of the windows that have given evidence, until there is enough. One that comes again
   * gives none: two machines that repeat one pattern agree each time, for the same one reason.
   */
  final List<Long> counted = new ArrayList<>();

  int windows;
  int misses;

  /** The most misses in a row after which the copy went on, as one with other timestamps has. */
  int harmlessMisses;

  /** The start of the first window that agreed. */
  long since;

  /** The step and the end of the stream's last window that has had its turn. */
  long lastStep = Long.MIN_VALUE;

  long lastEnd = Long.MIN_VALUE;

  /** The end of the last window that had a counterpart. */
  long comparedAt;

  Pair(String leader) {
    this.leader = leader;
  }

  /** A window, its counterpart, and what they say. */
  record Weighed(Part own, Part other, double nats) {}

  /** Takes a meeting in a bucket. One with no evidence yet starts afresh from it. */
  void meet(Shingle follower, Shingle led) {
    if (nats == 0 || misses > 0) {
      lag = follower.last().span().end() - led.last().span().end();
    }
    if (nats == 0) {
      moments = Agreement.of(follower, led, true).moments();
      misses = 0;
      comparedAt = follower.last().span().end();
    }
    takeOwn(follower);
    takeOther(led);
  }

  void takeOwn(Shingle shingle) {
    ownTraits = shingle.traits();
    for (Part part : shingle.parts()) {
      // A step far behind the last one belongs to a stream that has started over.
      if (part.step() > lastStep
          || part.step() < lastStep - (long) MOST_WAITING * shingle.series().spec().overlap()) {
        own.merge(part.step(), part, Pair::fuller);
      }
    }
  }

  void takeOther(Shingle shingle) {
    otherTraits = shingle.traits();
    shingle.parts().forEach(part -> other.merge(part.step(), part, Pair::fuller));
  }

  private static Part fuller(Part one, Part another) {
    return one.isReduced() ? another : one;
  }

  Rescaling rescaling() {
    return moments.rescaling();
  }

  /** Whether enough windows have disagreed. Before the pair is a copy, one is enough. */
  boolean hasDiverged(CopyRule rule, Part latest) {
    int needed = Math.min(MISSES_TO_END + harmlessMisses, CopyDetector.MISSES_TO_DROP - 1);
    return misses >= (isCopy(rule, latest) ? needed : 1);
  }

  boolean isCopy(CopyRule rule, Part latest) {
    return nats >= rule.evidenceNeeded(latest) && windows >= rule.confirm();
  }

  /**
   * Weighs the stream's next window, if its counterpart has come or can no longer come. A window
   * that one side lacks says nothing.
   */
  Optional<Weighed> next(long horizon) {
    while (!own.isEmpty()) {
      Part window = own.firstEntry().getValue();
      long end = window.span().end();
      Weighed found = compare(window, horizon);
      boolean hasPassed = other.values().stream().anyMatch(part -> part.span().end() >= end - lag);
      if ((found == null || found.nats() <= 0) && !hasPassed && !isOverfull(own, horizon)) {
        break;
      }
      own.pollFirstEntry();
      lastStep = window.step();
      lastEnd = end;
      if (found != null) {
        other.headMap(found.other().step(), found.nats() > 0).clear();
        count(found);
        return Optional.of(found);
      }
    }
    while (isOverfull(other, horizon)) {
      other.pollFirstEntry();
    }
    return Optional.empty();
  }

  /** The counterpart that agrees; else the nearest, if it is as near as a counterpart must be. */
  private @Nullable Weighed compare(Part window, long horizon) {
    long end = window.span().end();
    ToLongFunction<Part> offBy = part -> Math.abs(end - lag - part.span().end());
    Weighed nearest = null;
    for (Part part :
        other.values().stream()
            .filter(one -> Math.abs(end - one.span().end()) <= horizon)
            .sorted(Comparator.comparingLong(offBy))
            .limit(COUNTERPARTS)
            .toList()) {
      Weighed next =
          new Weighed(
              window,
              part,
              Evidence.weigh(window, ownTraits, part, otherTraits, rescaling(), true));
      if (next.nats() > 0) {
        return next;
      }
      boolean isCounterpart =
          offBy.applyAsLong(part) == 0
              || (lastEnd != Long.MIN_VALUE && 2 * offBy.applyAsLong(part) <= end - lastEnd);
      nearest = nearest == null && isCounterpart ? next : nearest;
    }
    return nearest;
  }

  private static boolean isOverfull(NavigableMap<Long, Part> waiting, long horizon) {
    return waiting.size() > MOST_WAITING
        || (waiting.size() > FEW_WAITING
            && Math.abs(
                    waiting.lastEntry().getValue().span().end()
                        - waiting.firstEntry().getValue().span().end())
                > horizon);
  }

  private void count(Weighed found) {
    comparedAt = found.own().span().end();
    if (found.nats() == Evidence.AGAINST) {
      misses++;
    } else if (found.nats() > 0) {
      harmlessMisses = nats == 0 ? harmlessMisses : Math.max(harmlessMisses, misses);
      since = nats == 0 ? found.own().span().start() : since;
      nats += isNew(found.own()) ? found.nats() : 0;
      windows = Math.min(Integer.MAX_VALUE - 1, windows) + 1;
      misses = 0;
      if (moments.windows() > 0 && found.own().span().samples() == found.other().span().samples()) {
        moments = moments.plus(Moments.of(found.own(), found.other()));
      }
    }
  }

  private boolean isNew(Part window) {
    long hash =
        Arrays.stream(window.means()).mapToLong(Double::doubleToLongBits).reduce(0, Seeds::mix);
    if (counted.contains(hash)) {
      return false;
    } else if (nats < Evidence.ENOUGH && counted.size() < MOST_COUNTED) {
      counted.add(hash);
    }
    return true;
  }

  void forgetEvidence() {
    counted.clear();
    nats = 0;
    windows = 0;
  }
}
