package io.wasserwatch.detect.join;

import io.wasserwatch.index.Gaps;
import io.wasserwatch.index.LowerBoundFilter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Proposes a partner for each window of one route: of the streams within the radius whose names
 * sort before its own, the {@linkplain Comparison#BEST_FIRST best}. The result does not depend on
 * the order of the windows.
 *
 * <p>Candidate pairs come from the signatures alone: through the {@link LowerBoundFilter}, which is
 * quadratic but misses nothing. Each candidate is measured once. If there turn out to be many
 * matches for each window, listing them would be quadratic too, and a {@link NameOrderSearch} takes
 * over.
 */
public final class SimilarityJoin {
  private static final int TOO_FEW_TO_FILTER = 64;

  /** More matching pairs than this for each window are a crowd. */
  private static final int MOST_MATCHES = 4;

  /**
   * From this size on, a window is in so many candidate pairs that a finer embedding repays its
   * cost.
   */
  private static final int WORTH_A_FINER_BOUND = 4_096;

  /**
   * Pairs that another route or slot reports cost little each, so it takes more to make a crowd.
   */
  private static final int MOST_PASSED_OVER = 256;

  private final List<EmbeddedWindow> windows;
  private final Route route;
  private final long slot;
  private final MatchRule rule;
  private final @Nullable Comparison[] best;
  private final double[] @Nullable [] finer;
  private final Set<Long> measured = new HashSet<>();
  private long matches;
  private long passedOver;
  private long filtered;

  /**
   * The work that a join took.
   *
   * @param measured the pairs whose exact distance was worked out
   * @param filtered the pairs whose signatures were compared, each far cheaper
   */
  public record Effort(long measured, long filtered) {}

  private SimilarityJoin(List<EmbeddedWindow> windows, Route route, long slot, MatchRule rule) {
    this.windows = windows;
    this.route = route;
    this.slot = slot;
    this.rule = rule;
    best = new Comparison[windows.size()];
    finer = new double[windows.size()][];
  }

  /**
   * Looks for a partner for each window of one slot.
   *
   * @param windows the route's windows in that slot and in the slots around it
   */
  public static Effort run(
      List<EmbeddedWindow> windows,
      Route route,
      long slot,
      MatchRule rule,
      BiConsumer<EmbeddedWindow, Comparison> proposals) {
    if (windows.stream().allMatch(window -> window.stream().equals(windows.get(0).stream()))) {
      return new Effort(0, 0);
    }
    BiConsumer<EmbeddedWindow, Comparison> described =
        (window, match) -> proposals.accept(window, match.withChance(window, rule));
    SimilarityJoin join = new SimilarityJoin(windows, route, slot, rule);
    long searched = 0;
    if (rule.joinsBySignature() && join.findPairs()) {
      for (int id = 0; id < join.best.length; id++) {
        Comparison match = join.best[id];
        if (match != null) {
          described.accept(join.windows.get(id), match);
        }
      }
    } else {
      searched = new NameOrderSearch(windows, rule).run(slot, described);
    }
    return new Effort(join.measured.size() + searched, join.filtered);
  }

  /** Returns false in a crowd. */
  private boolean findPairs() {
    int size = windows.size();
    ReferencePointFilter owned = new ReferencePointFilter(route, windows, rule);
    LowerBoundFilter.Pairs pairs =
        (one, other) -> owned.admits(one, other) ? consider(one, other) : passOver();
    if (size <= TOO_FEW_TO_FILTER) {
      filtered = size * (size - 1L) / 2;
      for (int one = 1; one < size; one++) {
        for (int other = 0; other < one; other++) {
          if (!pairs.visit(one, other)) {
            return false;
          }
        }
      }
      return true;
    }
    return filter(owned, pairs);
  }

  private boolean filter(ReferencePointFilter owned, LowerBoundFilter.Pairs pairs) {
    ReferencePointFilter.Order order = owned.order();
    List<double[]> cells = new ArrayList<>(windows.size());
    double largestError = windows.stream().mapToDouble(EmbeddedWindow::error).max().orElseThrow();
    double[] reaches = new double[windows.size()];
    for (int place = 0; place < reaches.length; place++) {
      EmbeddedWindow window = windows.get(order.idAt(place));
      cells.add(window.signature().cells());
      reaches[place] = Math.max(rule.radiusOf(window), window.error() + largestError);
    }
    LowerBoundFilter filter = new LowerBoundFilter(cells, rule.metric().p(), owned.radius);
    LowerBoundFilter.Pairs byPlace =
        (one, other) -> pairs.visit(order.idAt(one), order.idAt(other));
    boolean complete =
        order.visit((place, from, to) -> filter.visit(place, reaches[place], from, to, byPlace));
    filtered = filter.pairsChecked();
    return complete;
  }

  private boolean consider(int one, int other) {
    if (!rule.mayMatch(windows.get(one), windows.get(other)) || isBeyondFinerBound(one, other)) {
      return true;
    }
    int order = Names.ORDER.compare(windows.get(one).stream(), windows.get(other).stream());
    int later = order > 0 ? one : other;
    EmbeddedWindow own = windows.get(later);
    EmbeddedWindow partner = windows.get(one + other - later);
    if (order == 0 || rule.slotOf(own.closesAt()) != slot) {
      return passOver();
    }
    if (!measured.add((long) later * windows.size() + one + other - later)) {
      return true;
    }
    if (rule.mutes().mutes(own.stream(), partner.stream())) {
      return ++matches <= (long) MOST_MATCHES * windows.size();
    }
    Comparison found = Comparison.of(own, partner, rule);
    if (found.verdict().isMatch()) {
      matches++;
      Comparison before = best[later];
      best[later] =
          before == null || Comparison.BEST_FIRST.compare(found, before) < 0 ? found : before;
    }
    return matches <= (long) MOST_MATCHES * windows.size();
  }

  /** Skips a close pair that is not this join's to report. Returns false once they are a crowd. */
  private boolean passOver() {
    return ++passedOver <= (long) MOST_PASSED_OVER * windows.size();
  }

  private boolean isBeyondFinerBound(int one, int other) {
    return windows.size() >= WORTH_A_FINER_BOUND
        && Gaps.isBeyond(
            finer(one),
            finer(other),
            rule.threshold(windows.get(one), windows.get(other)),
            rule.metric().p());
  }

  private double[] finer(int id) {
    double[] vector = finer[id];
    if (vector == null) {
      vector = rule.embed(windows.get(id));
      finer[id] = vector;
    }
    return vector;
  }
}
