package io.wasserwatch.detect.outlier;

import io.wasserwatch.window.Window;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks through one shard for a suspect's neighbour, skipping only what a bound rules out.
 *
 * <p>The work is capped in proportion to the shard's size. If so many streams are suspect at once
 * that the cap is reached, the answer says so, and nothing is concluded from it.
 */
public final class Sweep {
  /** The outlines that may be looked at for each window of the shard, and for each suspect. */
  private static final long EFFORT = 512;

  /** An exact distance costs as much as this many outlines. */
  private static final int COST_OF_DISTANCE = 8;

  private final Lineup lineup;
  private final Lineup.Member own;
  private final Tolerance tolerance;

  /** No window of the shard that is further than this is close enough. */
  private final double reach;

  private long budget;
  private @Nullable Sighting best;
  private boolean thorough = true;

  private Sweep(Lineup lineup, Inquiry inquiry, long fewestSamples, long budget) {
    this.lineup = lineup;
    this.budget = budget;
    own = lineup.prepare(inquiry.window());
    tolerance = inquiry.tolerance;
    reach = tolerance.at(own.spread(), Math.min(fewestSamples, own.window().span().samples()));
  }

  /**
   * Answers the inquiries of one slot.
   *
   * @param windows the shard's windows in that slot and in the slots around it
   */
  public static void answer(
      List<Inquiry> inquiries,
      List<Window> windows,
      OutlierRule rule,
      BiConsumer<Window, Answer> answers) {
    if (windows.isEmpty()) {
      return;
    }
    Lineup lineup = new Lineup(windows, rule);
    Map<String, List<Window>> byStream =
        windows.stream().collect(Collectors.groupingBy(Window::stream));
    long fewest = windows.stream().mapToLong(window -> window.span().samples()).min().orElseThrow();
    long budget = EFFORT + EFFORT * windows.size() / inquiries.size();
    for (Inquiry inquiry : inquiries) {
      Window window = inquiry.window();
      Sweep sweep = new Sweep(lineup, inquiry, fewest, budget);
      lineup.walk(sweep.own, sweep::visit);
      boolean hasCompanion =
          inquiry.companions.stream()
              .flatMap(name -> byStream.getOrDefault(name, List.of()).stream())
              .anyMatch(other -> lineup.canCompare(window, other));
      answers.accept(window, new Answer(window.step(), sweep.best, sweep.thorough, hasCompanion));
    }
  }

  private boolean visit(Lineup.Member other) {
    double gap = bound(Math.abs(other.mean() - own.mean()));
    double wanted = best == null ? Double.POSITIVE_INFINITY : Math.max(reach, best.norm());
    if (gap > wanted || budget-- <= 0) {
      thorough = gap > reach;
      return false;
    }
    if (lineup.canCompare(own.window(), other.window())
        && bound(lineup.outlineDistance(own, other)) <= wanted) {
      budget -= COST_OF_DISTANCE;
      Sighting next = lineup.measure(own, other);
      best = best == null || tolerance.order().compare(next, best) < 0 ? next : best;
    }
    return best == null || !tolerance.admits(best);
  }

  /** The least that the exact distance can be, with a margin for rounding. */
  private double bound(double estimate) {
    return lineup.hasBounds() ? estimate * (1 - 1e-9) - 1e-13 * Math.abs(own.mean()) : 0;
  }
}
