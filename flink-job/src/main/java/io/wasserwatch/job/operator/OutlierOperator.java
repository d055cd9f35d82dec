package io.wasserwatch.job.operator;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.outlier.Answer;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierDetector;
import io.wasserwatch.job.metric.Count;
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

/** For each stream: turns the answers to its inquiries into outlier alerts. */
public final class OutlierOperator extends ParcelOperator<Alert> {
  private static final long serialVersionUID = 1;

  private transient ValueState<Timed<OutlierDetector>> detectors;

  public OutlierOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    detectors = state(Stored.OUTLIERS);
  }

  @Override
  public void open() throws Exception {
    super.open();
    meters.declare(Count.ALERTS, Count.ALERTS_RESOLVED);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws IOException {
    List<Inquiry> inquiries = inquiriesIn(arrived);
    if (inquiries.isEmpty()) {
      return 0;
    }
    Map<Long, List<Answer>> answers =
        only(Parcel.OfAnswer.class, arrived)
            .map(Parcel.OfAnswer::answer)
            .collect(Collectors.groupingBy(Answer::step));
    Timed<OutlierDetector> stored = detectors.value();
    OutlierDetector detector = stored == null ? new OutlierDetector() : stored.value();
    for (Inquiry inquiry : inquiries) {
      Window window = inquiry.window();
      detector.observe(
          inquiry,
          answers.getOrDefault(window.step(), List.of()),
          outlierRuleOf(window),
          this::raise);
    }
    keep(detectors, detector, inquiries.get(0).window().series(), due);
    return 0;
  }

  @Override
  void expire(long time) throws IOException {
    detectors.value().value().expire(time, this::raise);
    detectors.clear();
  }

  private void raise(Alert alert) {
    meters.count(alert);
    emit(alert, alert.time());
  }
}
