package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.join.EmbeddedWindow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A window of a stream that may have left its neighbours. */
public final class NeighbourQuery {
  /** Why the query is sent. The names are stored. */
  enum Stage {
    /** No close neighbour was found, which may be a missed hash. */
    SUSPECT,
    ACCOMPANIED,
    /** The stream's place is learned anew. */
    ACCEPTED
  }

  private final EmbeddedWindow window;
  final Stage stage;
  final NeighbourTolerance tolerance;
  final double usualNorm;
  final List<String> lastNeighbours;
  final @Nullable NeighbourDistance found;

  NeighbourQuery(
      EmbeddedWindow window,
      Stage stage,
      NeighbourTolerance tolerance,
      double usualNorm,
      List<String> lastNeighbours,
      @Nullable NeighbourDistance found) {
    this.window = window;
    this.stage = stage;
    this.tolerance = tolerance;
    this.usualNorm = usualNorm;
    this.lastNeighbours = lastNeighbours;
    this.found = found;
  }

  public EmbeddedWindow window() {
    return window;
  }

  /** Whether every shard of the group must be asked. */
  public boolean needsExactSearch() {
    return stage != Stage.ACCOMPANIED;
  }
}
