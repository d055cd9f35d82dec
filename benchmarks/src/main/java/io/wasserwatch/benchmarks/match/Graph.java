package io.wasserwatch.benchmarks.match;

import io.github.jbellis.jvector.graph.GraphIndexBuilder;
import io.github.jbellis.jvector.graph.GraphSearcher;
import io.github.jbellis.jvector.graph.ListRandomAccessVectorValues;
import io.github.jbellis.jvector.graph.RandomAccessVectorValues;
import io.github.jbellis.jvector.graph.SearchResult;
import io.github.jbellis.jvector.graph.similarity.DefaultSearchScoreProvider;
import io.github.jbellis.jvector.util.Bits;
import io.github.jbellis.jvector.vector.VectorSimilarityFunction;
import io.github.jbellis.jvector.vector.VectorizationProvider;
import io.github.jbellis.jvector.vector.types.VectorFloat;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** JVector's graph over the embedded windows, built on the calling thread and searched narrowly. */
final class Graph implements Peer {
  private static final int DEGREE = 16;
  private static final int BUILD_BEAM = 32;
  private static final int WIDEST_BEAM = 512;
  private static final VectorSimilarityFunction EUCLIDEAN = VectorSimilarityFunction.EUCLIDEAN;

  /** Held here, or it would be collected and its level forgotten. */
  private static final Logger LOG = Logger.getLogger("io.github.jbellis.jvector");

  static {
    LOG.setLevel(Level.SEVERE);
  }

  private final Fleet fleet;
  private final double[] radii;
  private final RandomAccessVectorValues vectors;
  private final GraphSearcher searcher;
  private int beam = 4;

  Graph(Fleet fleet) {
    this.fleet = fleet;
    radii = fleet.windows.stream().map(Window::function).mapToDouble(fleet::radius).toArray();
    List<VectorFloat<?>> embedded = new ArrayList<>();
    for (Window window : fleet.windows) {
      double[] vector = fleet.rule.embedding().embed(window.function());
      float[] floats = new float[vector.length];
      for (int i = 0; i < floats.length; i++) {
        floats[i] = (float) vector[i];
      }
      embedded.add(
          VectorizationProvider.getInstance().getVectorTypeSupport().createFloatVector(floats));
    }
    vectors = new ListRandomAccessVectorValues(embedded, embedded.get(0).length());
    GraphIndexBuilder builder =
        GraphIndexBuilder.builder(vectors, EUCLIDEAN, DEGREE)
            .withBeamWidth(BUILD_BEAM)
            .withNeighborOverflow(1.2f)
            .withAlpha(1.2f)
            .build();
    for (int id = 0; id < fleet.size(); id++) {
      builder.addGraphNode(id, embedded.get(id));
    }
    searcher = new GraphSearcher(builder.getGraph());
  }

  @Override
  public void search(int id, Matches matches) {
    DefaultSearchScoreProvider scores =
        DefaultSearchScoreProvider.exact(vectors.getVector(id), EUCLIDEAN, vectors);
    // JVector's score is 1 / (1 + distance²).
    double least = 1 / (1 + 1.01 * radii[id] * radii[id]);
    for (SearchResult.NodeScore near : searcher.search(scores, beam, Bits.ALL).getNodes()) {
      if (near.node != id
          && near.score >= least
          && fleet.match(fleet.function(id), fleet.function(near.node))) {
        matches.accept(id, near.node);
      }
    }
  }

  @Override
  public boolean tryHarder() {
    beam += beam / 2;
    return beam <= WIDEST_BEAM;
  }
}
