package io.wasserwatch.job.match;

import io.wasserwatch.detect.peer.ExactSearch;
import io.wasserwatch.detect.peer.NeighbourQuery;
import io.wasserwatch.detect.peer.OutlierRule;
import io.wasserwatch.job.edge.KeyedMessage.ExactSearchInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedQuery;
import io.wasserwatch.job.edge.KeyedMessage.KeyedResult;
import io.wasserwatch.job.edge.KeyedMessage.OutlierInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;

/** For each shard of a group: keeps its windows for the horizon, and answers queries. */
final class ExactSearchOperator extends BufferingOperator<ExactSearchInput, OutlierInput> {
  private static final long serialVersionUID = 1;

  ExactSearchOperator(Settings settings, boolean bounded) {
    super(ExactSearchInput.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<ExactSearchInput> arrived) throws Exception {

    List<NeighbourQuery> queries = arrived.each(KeyedQuery.class, KeyedQuery::query);
    if (!queries.isEmpty()) {
      OutlierRule rule = rules.outlier(queries.get(0).window().series());
      ExactSearch.answer(
          queries,
          around(time, arrived, rule.routing()).windows(),
          rule,
          (window, result) -> emit(new KeyedResult(window.series().key(), time, result), time));
    }
    return arrived.retention();
  }
}
