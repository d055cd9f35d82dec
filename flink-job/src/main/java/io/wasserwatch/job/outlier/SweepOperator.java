package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Sweep;
import io.wasserwatch.job.edge.MatchMessage.KeyedAnswer;
import io.wasserwatch.job.edge.MatchMessage.OutlierInput;
import io.wasserwatch.job.edge.MatchMessage.SweepInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;

/** For each shard of a group: keeps its windows for the horizon, and answers inquiries. */
final class SweepOperator extends BufferingOperator<SweepInput, OutlierInput> {
  private static final long serialVersionUID = 1;

  SweepOperator(Settings settings, boolean bounded) {
    super(SweepInput.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<SweepInput> arrived) throws Exception {
    List<Inquiry> inquiries = arrived.inquiries();
    if (!inquiries.isEmpty()) {
      OutlierRule rule = rules.outlier(inquiries.get(0).window().series());
      Sweep.answer(
          inquiries,
          around(time, arrived, rule.routing()).windows(),
          rule,
          (window, answer) -> emit(new KeyedAnswer(window.series().key(), time, answer), time));
    }
    return arrived.reach();
  }
}
