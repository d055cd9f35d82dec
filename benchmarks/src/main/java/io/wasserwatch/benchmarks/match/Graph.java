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
import java.util.function.IntConsumer;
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

  private final RandomAccessVectorValues vectors;
  private final GraphSearcher searcher;
  private int beam = 4;

  Graph(Fleet fleet) {
    List<VectorFloat<?>> embedded = new ArrayList<>();
    for (Window window : fleet.windows) {
      float[] floats = Peer.vectorOf(window);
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
  public void search(int id, IntConsumer matches) {
    DefaultSearchScoreProvider scores =
        DefaultSearchScoreProvider.exact(vectors.getVector(id), EUCLIDEAN, vectors);
    // JVector's score is 1 / (1 + distance²).
    double least = 1 / (1 + RADIUS * RADIUS);
    for (SearchResult.NodeScore near : searcher.search(scores, beam, Bits.ALL).getNodes()) {
      if (near.node != id && near.score >= least) {
        matches.accept(near.node);
      }
    }
  }

  @Override
  public boolean tryHarder() {
    beam += beam / 2;
    return beam <= WIDEST_BEAM;
  }
}
