package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.peer.ApproximateSearch;
import io.wasserwatch.detect.peer.OutlierRule;
import io.wasserwatch.job.edge.KeyedMessage.KeyedDistance;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.NeighbourInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;

/** For each coarse route: finds each window a near neighbour, and tells the window's stream. */
final class CoarseSearchOperator extends BufferingOperator<KeyedWindow, NeighbourInput> {
  private static final long serialVersionUID = 1;

  CoarseSearchOperator(Settings settings, boolean bounded) {
    super(KeyedWindow.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedWindow> arrived) throws Exception {

    List<EmbeddedWindow> windows = arrived.windows();
    if (!windows.isEmpty()) {
      OutlierRule rule = rules.outlier(windows.get(0).series());
      ApproximateSearch.search(
          around(time, arrived, rule.routing()).windows(),
          time - rule.routing().reach(),
          rule,
          (window, found) -> emit(new KeyedDistance(window.series().key(), time, found), time));
    }
    return arrived.retention();
  }
}
