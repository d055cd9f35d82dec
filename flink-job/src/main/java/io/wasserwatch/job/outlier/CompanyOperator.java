package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.outlier.Company;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.detect.outlier.Sighting;
import io.wasserwatch.job.edge.MatchMessage.CompanyInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedInquiry;
import io.wasserwatch.job.edge.MatchMessage.KeyedSighting;
import io.wasserwatch.job.edge.MatchMessage.OutlierInput;
import io.wasserwatch.job.edge.MatchMessage.SweepInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.util.OutputTag;

/** For each stream: learns how near its neighbours are, and asks all shards when none is. */
final class CompanyOperator extends BufferingOperator<CompanyInput, OutlierInput> {
  static final OutputTag<SweepInput> TO_SWEEP =
      new OutputTag<>("to-sweep", Serializers.edge(SweepInput.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<Company> state;

  CompanyOperator(Settings settings, boolean bounded) {
    super(CompanyInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.COMPANY, (company, time) -> {});
  }

  @Override
  protected long processBatch(long time, MessageBatch<CompanyInput> arrived) throws IOException {
    List<Window> windows = arrived.windows();
    if (windows.isEmpty()) {
      return 0;
    }
    Map<Long, List<Sighting>> sightings =
        arrived.only(KeyedSighting.class).stream()
            .map(KeyedSighting::sighting)
            .collect(Collectors.groupingBy(Sighting::step));

    Company company = state.value().orElseGet(Company::new);
    for (Window window : windows) {
      OutlierRule rule = rules.outlier(window.series());
      company
          .next(window, sightings.getOrDefault(window.step(), List.of()), rule)
          .ifPresent(inquiry -> send(inquiry, rule, time));
    }
    state.update(company, windows.get(0).series(), time);
    return 0;
  }

  private void send(Inquiry inquiry, OutlierRule rule, long time) {
    emit(new KeyedInquiry(key(), time, inquiry), time);
    if (inquiry.needsSweep()) {
      for (long shard : Scout.shardsAround(inquiry.window(), rule)) {
        emit(TO_SWEEP, new KeyedInquiry(Long.toHexString(shard), time, inquiry), time);
      }
    }
  }
}
