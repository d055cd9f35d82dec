package io.wasserwatch.detect.duplicate;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.index.VectorIndex;
import io.wasserwatch.window.Window;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proposes partners among the windows of one route: for a window, the stream with the smallest name
 * that sorts before its own and is within the radius. A close match goes before any other, or in a
 * dense fleet each window's chance matches would hide a true copy.
 *
 * <p>The result follows from the set of windows alone, and the time is about proportional to their
 * number even when they all match, because a search ends as soon as no smaller name is left.
 */
public final class Matcher {
  /** The partners proposed last are tried first. In a crowd, one of them is the answer. */
  private static final int RECENT_PARTNERS = 8;

  /** With a match in hand, a smaller name is worth this many more candidates. */
  private static final int PATIENCE = 256;

  /** With a loose match in hand, a close one is worth this many candidates. */
  private static final int PATIENCE_FOR_CLOSE = 1024;

  /** An exact distance uses up as much patience as this many candidates. */
  private static final int COST_OF_DISTANCE = 16;

  private final MatchRule rule;
  private final List<Specimen> specimens;
  private final List<double[]> vectors = new ArrayList<>();
  private final double radius;

  /** For each window, the muted sets that its stream is in. */
  private final List<BitSet> sets = new ArrayList<>();

  /** Is never searched, and so builds no tables. */
  private final VectorIndex bounds;

  /**
   * Built on first use. They leave out the searcher's own muted sets, so that a muted crowd is not
   * walked through for each of its members.
   */
  private final Map<Wanted, Candidates> indexes = new HashMap<>();

  private record Wanted(Goal goal, BitSet outside) {}

  private final Deque<Integer> recent = new ArrayDeque<>();

  private long queries;
  private long candidates;

  /**
   * The work that matching took.
   *
   * @param queries the windows that a partner was sought for
   * @param candidates the other windows that those were held against
   */
  public record Effort(long queries, long candidates) {}

  private Matcher(List<Window> windows, MatchRule rule) {
    this.rule = rule;
    specimens =
        windows.stream()
            .sorted(
                Comparator.comparing(Window::stream, Names.ORDER).thenComparingLong(Window::step))
            .map(window -> new Specimen(window, rule))
            .toList();
    radius = specimens.stream().mapToDouble(Specimen::radius).max().orElseThrow();
    bounds = new VectorIndex(rule.metric().p(), radius, rule.recall());
    for (Specimen specimen : specimens) {
      double[] vector = rule.embedding().embed(specimen.function());
      vectors.add(vector);
      bounds.add(vector);
      sets.add(rule.mutes().setsOf(specimen.window().stream()));
    }
  }

  private Candidates index(Wanted wanted) {
    int[] ids =
        IntStream.range(0, sets.size())
            .filter(id -> !sets.get(id).intersects(wanted.outside()))
            .toArray();
    return new Candidates(ids, vectors, wanted.goal() == Goal.CLOSE ? close(radius) : radius, rule);
  }

  /**
   * Looks for a partner for each window of one slot.
   *
   * @param windows the route's windows in that slot and in the slots around it
   */
  public static Effort match(
      List<Window> windows, long slot, MatchRule rule, BiConsumer<Window, Comparison> proposals) {
    if (windows.stream().map(Window::stream).distinct().limit(2).count() < 2) {
      return new Effort(0, 0);
    }
    Matcher matcher = new Matcher(windows, rule);
    matcher.match(slot, proposals);
    return new Effort(matcher.queries, matcher.candidates);
  }

  private void match(long slot, BiConsumer<Window, Comparison> proposals) {
    int firstOfStream = 0;
    for (int id = 0; id < specimens.size(); id++) {
      Window window = specimens.get(id).window();
      if (!window.stream().equals(specimens.get(firstOfStream).window().stream())) {
        firstOfStream = id;
      }
      if (firstOfStream > 0 && rule.slotOf(window.closesAt()) == slot) {
        queries++;
        Comparison found = new Search(id, firstOfStream, Goal.ANY).run();
        if (found != null && !found.isClose()) {
          found = requireNonNullElse(new Search(id, firstOfStream, Goal.CLOSE).run(), found);
        }
        if (found != null) {
          proposals.accept(window, found.withChance(window, rule));
        }
      }
    }
  }

  /** The norm up to which a match is close, given the norm up to which it is a match. */
  private double close(double norm) {
    return norm * rule.metric().toNorm(Comparison.CLOSE) / rule.metric().toNorm(1);
  }

  private enum Goal {
    ANY,
    CLOSE
  }

  /** The search for one window's partner. Ids rise with names, so the lowest id wins. */
  private final class Search {
    private final Specimen own;
    private final double[] vector;
    private final Wanted wanted;
    private int limit;
    private final boolean closeOnly;
    private int patience;
    private @Nullable Comparison best;

    Search(int id, int limit, Goal goal) {
      this.own = specimens.get(id);
      this.vector = vectors.get(id);
      this.wanted = new Wanted(goal, sets.get(id));
      this.limit = limit;
      this.closeOnly = goal == Goal.CLOSE;
      this.patience = closeOnly ? PATIENCE_FOR_CLOSE : Integer.MAX_VALUE;
    }

    @Nullable Comparison run() {
      recent.forEach(this::consider);
      if (limit > 0) {
        indexes
            .computeIfAbsent(wanted, Matcher.this::index)
            .search(vector, limit, id -> consider(id) || --patience > 0 ? limit : 0);
      }
      if (best != null) {
        recent.remove(limit);
        recent.addFirst(limit);
        if (recent.size() > RECENT_PARTNERS) {
          recent.removeLast();
        }
      }
      return best;
    }

    private boolean consider(int id) {
      candidates++;
      Specimen other = specimens.get(id);
      double reach = closeOnly ? close(own.threshold(other)) : own.threshold(other);
      if (id >= limit
          || own.timeFrom(other) > rule.horizon()
          || (rule.embedding().neverStretches() && bounds.isBeyond(id, vector, reach))
          || sets.get(id).intersects(wanted.outside())
          || rule.mutes().arePaired(own.window().stream(), other.window().stream())) {
        return false;
      }
      Comparison comparison = own.compareTo(other);
      if (comparison.verdict() != Comparison.Verdict.MATCH
          || (closeOnly && !comparison.isClose())) {
        patience -= closeOnly ? COST_OF_DISTANCE : 0;
        return false;
      }
      best = comparison;
      patience = Math.min(patience, PATIENCE);
      limit = id;
      return true;
    }
  }
}
