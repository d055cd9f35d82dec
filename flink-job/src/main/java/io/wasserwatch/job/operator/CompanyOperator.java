package io.wasserwatch.job.operator;

import io.wasserwatch.detect.outlier.Company;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.detect.outlier.Sighting;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.job.state.Timed;
import io.wasserwatch.window.Window;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.util.OutputTag;

/** For each stream: learns how near its neighbours are, and asks all shards when none is. */
public final class CompanyOperator extends ParcelOperator<Parcel> {
  public static final OutputTag<Parcel> TO_SWEEP =
      new OutputTag<>("to-sweep", Stored.PARCEL.info());

  private static final long serialVersionUID = 1;

  private transient ValueState<Timed<Company>> companies;

  public CompanyOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    companies = state(Stored.COMPANY);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws IOException {
    List<Window> windows = windowsIn(arrived);
    if (windows.isEmpty()) {
      return 0;
    }
    Map<Long, List<Sighting>> sightings =
        only(Parcel.OfSighting.class, arrived)
            .map(Parcel.OfSighting::sighting)
            .collect(Collectors.groupingBy(Sighting::step));
    Timed<Company> stored = companies.value();
    Company company = stored == null ? new Company() : stored.value();
    for (Window window : windows) {
      OutlierRule rule = outlierRuleOf(window);
      company
          .next(window, sightings.getOrDefault(window.step(), List.of()), rule)
          .ifPresent(inquiry -> send(inquiry, rule, due));
    }
    keep(companies, company, windows.get(0).series(), due);
    return 0;
  }

  private void send(Inquiry inquiry, OutlierRule rule, long due) {
    emit(new Parcel.OfInquiry(key(), due, inquiry), due);
    if (inquiry.needsSweep()) {
      for (long shard : Scout.shardsAround(inquiry.window(), rule)) {
        emit(TO_SWEEP, new Parcel.OfInquiry(Long.toHexString(shard), due, inquiry), due);
      }
    }
  }

  @Override
  void expire(long time) {
    companies.clear();
  }
}
