package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.join.Names;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The shingles that have fallen in one hash bucket, each until its horizon or look-back has passed.
 * A new one meets those within its horizon as a near-duplicate, and older ones as a replay.
 *
 * <p>The members are put in order by one more projection, and each is compared with a few
 * neighbours only. Neighbours that agree form a chain, and all of a chain follow its first by name.
 * So a thousand copies of one feed are 999 pairs, and take linear time.
 */
public final class HashBucket {
  /** Bounds a window's cost. Only a looping stream or a crowd of like windows fills a bucket. */
  private static final int CAPACITY = 32;

  private static final int NEIGHBOURS = 8;

  /** The first names of a chain that are tried as a stream's leader, since some may be muted. */
  private static final int MOST_LEADERS = 64;

  /** The group of a window that was stored without one. It fits any. */
  public static final String ANY_GROUP = "\0";

  /** Oldest first. */
  final List<Entry> entries = new ArrayList<>();

  /** A shingle, and the time until which it is kept. */
  public record Entry(PackedShingle packed, long expiresAt) {
    public Entry(Shingle shingle, long expiresAt) {
      this(PackedShingle.of(shingle), expiresAt);
    }

    public Shingle shingle() {
      return packed.get();
    }
  }

  /** A shingle, and the keys of all its buckets. */
  public record Hashed(PackedShingle shingle, List<Long> keys) {}

  /** Takes what a bucket finds. */
  public interface Findings {
    /** Two streams may be one feed. The follower is the later by name, and gets the alert. */
    void meet(PackedShingle follower, PackedShingle leader);

    void repeat(Shingle own, PastMatch match);
  }

  private record Member(PackedShingle packed, Shingle shingle, long place, boolean isNew) {}

  private static final Comparator<Entry> OLDEST_FIRST =
      Comparator.comparingLong((Entry entry) -> entry.shingle().last().span().end())
          .thenComparing(entry -> entry.shingle().stream(), Names.ORDER)
          .thenComparingLong(entry -> entry.shingle().last().step());

  private static final Comparator<Member> BY_PLACE =
      Comparator.comparing((Member one) -> one.shingle().series().group())
          .thenComparingLong(one -> one.shingle().series().spec().length())
          .thenComparingLong(Member::place);

  /**
   * Fills the buckets of shingles that meet only those of their own time, and returns the number of
   * pairs compared. Most buckets have one member, so the keys are sorted and not put in a map.
   */
  public static long fillOnce(
      List<Hashed> all, Function<Series, CopyRule> rules, Findings findings) {
    // A key's lowest bits give way to its shingle's number. Enough are left to tell buckets apart.
    long number = 2L * Integer.highestOneBit(all.size()) - 1;
    long[] keys = new long[all.stream().mapToInt(one -> one.keys().size()).sum()];
    for (int i = 0, filled = 0; i < all.size(); i++) {
      for (long key : all.get(i).keys()) {
        keys[filled++] = (key & ~number) | i;
      }
    }
    Arrays.sort(keys);
    long compared = 0;
    List<Entry> bucket = new ArrayList<>();
    for (int from = 0, to = 1; from < keys.length; from = to++) {
      while (to < keys.length && (keys[to] | number) == (keys[from] | number)) {
        to++;
      }
      if (to - from > 1) {
        bucket.clear();
        for (int i = from; i < to; i++) {
          bucket.add(new Entry(all.get((int) (keys[i] & number)).shingle(), 0));
        }
        compared += new HashBucket().add(bucket, 0, rules, findings);
      }
    }
    return compared;
  }

  public List<Entry> entries() {
    return entries;
  }

  /** The time at which the last entry expires, or the earliest of all if there is none. */
  public long expiry() {
    long last = Long.MIN_VALUE;
    for (Entry entry : entries) {
      last = Math.max(last, entry.expiresAt());
    }
    return last;
  }

  /** Takes the shingles of one time, in any order, and returns the number of pairs compared. */
  public long add(
      List<Entry> arrived, long time, Function<Series, CopyRule> rules, Findings findings) {
    entries.removeIf(entry -> entry.expiresAt() < time);
    List<Entry> fresh = new ArrayList<>(arrived);
    fresh.sort(OLDEST_FIRST);
    long compared = fresh.size() + entries.size() > 1 ? chain(fresh, rules, findings) : 0;
    for (Entry entry : fresh) {
      if (!entries.isEmpty()) {
        compared += findRepeats(entry.shingle(), rules.apply(entry.shingle().series()), findings);
      }
      if (entry.expiresAt() > time) {
        keep(entry);
      }
    }
    return compared;
  }

  /** Adds a shingle that is not looked up itself. */
  public void keep(Entry entry) {
    entries.removeIf(
        old ->
            old.shingle().last().step() == entry.shingle().last().step()
                && old.shingle().series().equals(entry.shingle().series()));
    entries.add(entry);
    entries.subList(0, Math.max(0, entries.size() - CAPACITY)).clear();
  }

  private long chain(List<Entry> fresh, Function<Series, CopyRule> rules, Findings findings) {
    List<Member> members = new ArrayList<>();
    for (List<Entry> some : List.of(entries, fresh)) {
      for (Entry entry : some) {
        Shingle shingle = entry.shingle();
        if (shingle.isWhole() && rules.apply(shingle.series()).findsNearDuplicates()) {
          members.add(new Member(entry.packed(), shingle, entry.packed().place(), some == fresh));
        }
      }
    }
    members.sort(BY_PLACE);
    int[] roots = new int[members.size()];
    Arrays.setAll(roots, i -> i);
    boolean isLinked = false;
    long compared = 0;
    for (int i = 1; i < roots.length; i++) {
      Shingle own = members.get(i).shingle();
      long horizon = rules.apply(own.series()).horizon();
      for (int j = i - 1; j >= Math.max(0, i - NEIGHBOURS); j--) {
        Shingle other = members.get(j).shingle();
        if (rootOf(roots, i) != rootOf(roots, j) && isWithin(horizon, own, other)) {
          compared++;
          if (isPromising(own, other)) {
            roots[rootOf(roots, i)] = rootOf(roots, j);
            isLinked = true;
          }
        }
      }
    }
    Map<Integer, List<Member>> chains = new TreeMap<>();
    for (int i = 0; isLinked && i < roots.length; i++) {
      chains.computeIfAbsent(rootOf(roots, i), root -> new ArrayList<>(2)).add(members.get(i));
    }
    chains.values().forEach(chain -> follow(chain, rules, findings));
    return compared;
  }

  private static int rootOf(int[] roots, int member) {
    int root = member;
    while (roots[root] != root) {
      roots[root] = roots[roots[root]];
      root = roots[root];
    }
    return root;
  }

  /**
   * Many readings reach a bucket only as cell means, which can tell no more than that they are
   * near.
   */
  private static boolean isPromising(Shingle own, Shingle other) {
    if (own.last().isReduced() || other.last().isReduced()) {
      if (own.last().source() == Window.Source.READINGS && own.last().error() == 0) {
        return Moments.ofCells(own.last(), other.last())
                .rescaling()
                .distance(own.last().means(), other.last().means())
            <= Evidence.copyRadius(own.last(), own.traits());
      }
    }
    return Agreement.of(own, other, true).nats()
        >= (own.last().source() == Window.Source.HISTOGRAM ? 1 : Evidence.PROMISING);
  }

  private static void follow(
      List<Member> chain, Function<Series, CopyRule> rules, Findings findings) {
    chain.sort(Comparator.comparing(member -> member.shingle().stream(), Names.ORDER));
    for (int i = 1; i < chain.size(); i++) {
      Member follower = chain.get(i);
      Shingle own = follower.shingle();
      CopyRule rule = rules.apply(own.series());
      Member best = null;
      for (Member leader : chain.subList(0, Math.min(i, MOST_LEADERS))) {
        Shingle other = leader.shingle();
        if (best != null && !other.stream().equals(best.shingle().stream())) {
          break;
        }
        // Of a leader's several like windows, the nearest in time is the counterpart.
        if (!other.stream().equals(own.stream())
            && isWithin(rule.horizon(), own, other)
            && (best == null
                ? mayLead(other, own, rule)
                : gap(own, other) < gap(own, best.shingle()))) {
          best = leader;
        }
      }
      if (best != null && (follower.isNew() || best.isNew())) {
        findings.meet(follower.packed(), best.packed());
      }
    }
  }

  private static boolean mayLead(Shingle leader, Shingle own, CopyRule rule) {
    // Fitting takes time, and matters only within one device.
    return rule.allows(own.stream(), leader.stream(), new Rescaling(2, 0))
        || rule.allows(own.stream(), leader.stream(), Agreement.of(own, leader, true).rescaling());
  }

  private int findRepeats(Shingle own, CopyRule rule, Findings findings) {
    if (!rule.findsReplays() || !own.isWhole()) {
      return 0;
    }
    int compared = 0;
    for (Entry entry : entries) {
      Shingle old = entry.shingle();
      if (areAlike(own, old) && isPast(old, own, rule)) {
        compared++;
        Agreement agreement = Agreement.of(own, old, false);
        Rescaling rescaling = agreement.rescaling();
        if (agreement.nats() > 0
            && (old.stream().equals(own.stream())
                || rule.allows(own.stream(), old.stream(), rescaling))) {
          double distance = rescaling.distance(own.last().means(), old.last().means());
          findings.repeat(
              own,
              new PastMatch(
                  own.last().step(),
                  old.stream(),
                  own.last().step() - old.last().step(),
                  old.last().span(),
                  rescaling,
                  distance,
                  agreement.nats(),
                  agreement.lastNats()));
        }
      }
    }
    return compared;
  }

  /** Another stream's window that is as recent as a near-duplicate's is no replay. */
  private static boolean isPast(Shingle old, Shingle own, CopyRule rule) {
    Span now = own.last().span();
    long end = old.last().span().end();
    return old.stream().equals(own.stream())
        ? own.last().step() - old.last().step() >= own.series().spec().overlap()
        : end <= now.start() && now.end() - end > (rule.findsNearDuplicates() ? rule.horizon() : 0);
  }

  private static boolean isWithin(long horizon, Shingle one, Shingle other) {
    return gap(one, other) <= horizon && areAlike(one, other);
  }

  private static long gap(Shingle one, Shingle other) {
    return Math.abs(one.last().span().end() - other.last().span().end());
  }

  /** Only streams of one group that are cut alike are compared. */
  private static boolean areAlike(Shingle own, Shingle other) {
    Series mine = own.series();
    Series theirs = other.series();
    return (mine.group().equals(theirs.group()) || theirs.group().equals(ANY_GROUP))
        && mine.spec().unit() == theirs.spec().unit()
        && mine.spec().length() == theirs.spec().length();
  }
}
