package io.wasserwatch.detect.join;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.index.LowerBoundFilter;
import io.wasserwatch.index.VectorIndex;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches each window's partner among the earlier names, lowest first, and stops at the first
 * match. So a crowd in which all windows match takes linear time.
 *
 * <p>Under the default embedding, candidates come through the {@link LowerBoundFilter}, which is
 * quadratic but misses nothing. Under any other they come from hash tables.
 */
final class PartnerSearch {
  /** The ids that go through the filter at a time. */
  private static final int TILE = 256;

  /** With a match in hand, a better one is worth this many exact distances. */
  private static final int MOST_TRIES = 64;

  private final List<EmbeddedWindow> windows;
  private final MatchRule rule;
  private final double largestError;
  private final double radius;
  private final Index index;

  /**
   * For each set of muted names, the first id outside it. Skipping to it keeps a muted crowd
   * linear.
   */
  private final Map<BitSet, Integer> firstUnmuted = new HashMap<>();

  private long measured;

  /**
   * Offers the ids from one up to another that may be within a distance, until the visitor returns
   * false.
   */
  private interface Index {
    void search(int id, double distance, int from, int to, IntPredicate visitor);
  }

  PartnerSearch(List<EmbeddedWindow> unsorted, MatchRule rule) {
    this.rule = rule;
    windows = unsorted.stream().sorted(EmbeddedWindow.BY_NAME_AND_STEP).toList();
    largestError = windows.stream().mapToDouble(EmbeddedWindow::error).max().orElseThrow();
    radius =
        Math.max(
            2 * largestError, windows.stream().mapToDouble(rule::radiusOf).max().orElseThrow());
    index =
        rule.embedding() instanceof Cells && rule.embedding().neverStretches()
            ? filter()
            : hashTables();
  }

  private Index filter() {
    List<double[]> cells = windows.stream().map(EmbeddedWindow::cells).toList();
    LowerBoundFilter filter = new LowerBoundFilter(cells, rule.metric().p(), radius);
    return (id, distance, from, to, visitor) -> {
      boolean goesOn = true;
      for (int tile = from; goesOn && tile < to; tile += TILE) {
        goesOn =
            filter.visit(
                id, distance, tile, Math.min(to, tile + TILE), (own, other) -> visitor.test(other));
      }
    };
  }

  private Index hashTables() {
    double widest =
        windows.stream().mapToDouble(window -> rule.threshold(window, window)).max().orElseThrow();
    VectorIndex tables = new VectorIndex(rule.embedding().p(), widest, rule.recall());
    List<double[]> vectors =
        windows.stream().map(window -> rule.embedding().embed(window.function())).toList();
    vectors.forEach(tables::add);
    // Each table is in the order of ids, so a search that has ended goes on below the id that ended
    // it.
    return (id, distance, from, to, visitor) ->
        tables.search(
            vectors.get(id), to, other -> other < from || visitor.test(other) ? to : other);
  }

  /** Proposes partners for the windows that are due, and returns the number of pairs measured. */
  long run(Predicate<EmbeddedWindow> isDue, BiConsumer<EmbeddedWindow, String> proposals) {
    int firstOfStream = 0;
    for (int id = 0; id < windows.size(); id++) {
      EmbeddedWindow own = windows.get(id);
      firstOfStream = own.stream().equals(windows.get(firstOfStream).stream()) ? firstOfStream : id;
      Comparison best = isDue.test(own) ? new Search(id, firstOfStream).run() : null;
      if (best != null) {
        proposals.accept(own, best.partner());
      }
    }
    return measured;
  }

  private int firstOutside(BitSet sets) {
    return IntStream.range(0, windows.size())
        .filter(id -> !rule.mutes().setsOf(windows.get(id).stream()).intersects(sets))
        .findFirst()
        .orElse(windows.size());
  }

  private final class Search {
    private final int id;
    private final int limit;
    private final EmbeddedWindow own;
    private @Nullable Comparison best;
    private int tries;

    Search(int id, int limit) {
      this.id = id;
      this.limit = limit;
      own = windows.get(id);
    }

    /**
     * First for any match, and then within a smaller distance for a better one, which that match
     * must not hide.
     */
    @Nullable Comparison run() {
      int from =
          firstUnmuted.computeIfAbsent(
              rule.mutes().setsOf(own.stream()), PartnerSearch.this::firstOutside);
      double distance = Math.max(rule.radiusOf(own), own.error() + largestError);
      index.search(id, distance, from, limit, other -> !matches(other));
      if (best != null && best.verdict() != Comparison.Verdict.CLOSE) {
        Metric metric = rule.metric();
        double closer =
            best.verdict() == Comparison.Verdict.CHANCE
                ? Chance.copyRadius(own)
                : metric.toNorm(Comparison.CLOSE * best.threshold());
        index.search(id, Math.min(distance, closer), from, limit, this::tryForBetter);
      }
      return best;
    }

    private boolean tryForBetter(int other) {
      // The test of chance needs only the cell means, and so costs no try.
      if (tries < MOST_TRIES
          && (!rule.metric().isWasserstein()
              || Chance.isCopy(own, windows.get(other), rule.metric()))) {
        tries++;
        matches(other);
      }
      return tries < MOST_TRIES && requireNonNull(best).verdict() != Comparison.Verdict.CLOSE;
    }

    private boolean matches(int other) {
      EmbeddedWindow partner = windows.get(other);
      if (!rule.mayMatch(own, partner) || rule.mutes().mutes(own.stream(), partner.stream())) {
        return false;
      }
      measured++;
      Comparison found = Comparison.of(own, partner, rule);
      if (found.isMatch() && (best == null || Comparison.BEST_FIRST.compare(found, best) < 0)) {
        best = found;
      }
      return found.isMatch();
    }
  }
}
