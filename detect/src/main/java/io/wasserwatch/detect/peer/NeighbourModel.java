package io.wasserwatch.detect.peer;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one stream has learned of its distance to its neighbours. When the approximate search finds
 * a window no neighbour that is close enough, the stream sends queries, until it has one again or
 * its new place is accepted.
 *
 * <p>The history is pinned once it is full, or a stream could creep away unnoticed. After that,
 * only the largest distance of each finished episode is added, so a stream that often strays gets
 * more room.
 */
public final class NeighbourModel {
  private static final int LAST_NEIGHBOURS = 4;

  /**
   * The metric, group and window that the history was learned under. If they change, it starts
   * over.
   */
  String basis = "";

  NeighbourHistory history = new NeighbourHistory();
  long learnsSince;
  long learned;

  /** The last different neighbours, latest last. */
  List<String> lastNeighbours = new ArrayList<>();

  /**
   * Since it began to send queries: the windows without a close neighbour, and the worst of them.
   */
  int alone;

  @Nullable NeighbourDistance furthest;

  /** When the first of those windows ended. */
  @Nullable Long aloneSince;

  int withNeighbour;

  /**
   * Takes the stream's next window and the neighbours found for it, and returns its query, if any.
   */
  public Optional<NeighbourQuery> next(
      EmbeddedWindow window, List<NeighbourDistance> neighbours, OutlierRule rule) {
    String current = rule.metric() + " " + Routes.kind(window, rule.routing());
    NeighbourDistance nearest = neighbours.stream().min(NeighbourDistance.NEAREST).orElse(null);
    if (!basis.equals(current)) {
      basis = current;
      return startOver(window, nearest);
    }
    boolean warm =
        learned >= rule.warmUpWindows() && window.span().end() - learnsSince >= rule.warmUpMillis();
    NeighbourTolerance tolerance = warm ? history.tolerance(!rule.metric().isWasserstein()) : null;
    if (tolerance == null) {
      learn(window, nearest);
      return Optional.empty();
    }
    NeighbourDistance best = neighbours.stream().min(tolerance.order()).orElse(null);
    boolean hasNeighbour = best != null && tolerance.admits(best);
    if (hasNeighbour && alone == 0) {
      if (history.size() < NeighbourHistory.CAPACITY) {
        learn(window, nearest);
      }
      remember(requireNonNull(best).neighbour());
      return Optional.empty();
    }
    if (aloneSince == null) {
      aloneSince = window.span().end();
    }
    if (!hasNeighbour
        && alone >= rule.acceptAfter()
        && window.span().end() - aloneSince >= rule.acceptAfterMillis()) {
      return startOver(window, nearest);
    }
    NeighbourQuery query =
        new NeighbourQuery(
            window,
            hasNeighbour ? NeighbourQuery.Stage.ACCOMPANIED : NeighbourQuery.Stage.SUSPECT,
            tolerance,
            history.usualNorm(),
            List.copyOf(lastNeighbours),
            best);
    follow(window, hasNeighbour, best);
    return Optional.of(query);
  }

  private void follow(
      EmbeddedWindow window, boolean hasNeighbour, @Nullable NeighbourDistance best) {
    withNeighbour = hasNeighbour ? withNeighbour + 1 : 0;
    if (!hasNeighbour) {
      if (alone++ == 0 || best == null || (furthest != null && best.norm() > furthest.norm())) {
        furthest = best;
      }
    } else if (withNeighbour == OutlierRule.RECOVER) {
      if (alone >= OutlierRule.CONFIRM) {
        history.add(furthest, window.span().samples());
      }
      endSpellAlone();
    }
  }

  private void learn(EmbeddedWindow window, @Nullable NeighbourDistance nearest) {
    if (!window.signature().hasFewValues()) {
      learned++;
      history.add(nearest, window.span().samples());
      if (nearest != null) {
        remember(nearest.neighbour());
      }
    }
  }

  private void remember(String neighbour) {
    lastNeighbours.remove(neighbour);
    lastNeighbours.add(neighbour);
    lastNeighbours.subList(0, Math.max(0, lastNeighbours.size() - LAST_NEIGHBOURS)).clear();
  }

  private Optional<NeighbourQuery> startOver(
      EmbeddedWindow window, @Nullable NeighbourDistance nearest) {
    boolean wasAlone = alone > 0;
    history = new NeighbourHistory();
    learnsSince = window.span().start();
    learned = 0;
    lastNeighbours.clear();
    endSpellAlone();
    learn(window, nearest);
    return wasAlone
        ? Optional.of(
            new NeighbourQuery(
                window,
                NeighbourQuery.Stage.ACCEPTED,
                new NeighbourTolerance(0, 0, 0),
                0,
                List.of(),
                nearest))
        : Optional.empty();
  }

  private void endSpellAlone() {
    alone = 0;
    withNeighbour = 0;
    furthest = null;
    aloneSince = null;
  }
}
