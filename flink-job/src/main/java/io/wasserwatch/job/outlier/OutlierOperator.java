package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.outlier.Answer;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierDetector;
import io.wasserwatch.job.edge.MatchMessage.KeyedAnswer;
import io.wasserwatch.job.edge.MatchMessage.OutlierInput;
import io.wasserwatch.job.operator.AlertOutput;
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

/** For each stream: turns the answers to its inquiries into outlier alerts. */
final class OutlierOperator extends BufferingOperator<OutlierInput, Alert> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<OutlierDetector> state;

  private transient AlertOutput alerts;

  OutlierOperator(Settings settings, boolean bounded) {
    super(OutlierInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = new AlertOutput(output, counters);
    state = expiringState(Serializers.OUTLIERS, (detector, time) -> detector.expire(time, alerts));
  }

  @Override
  protected long processBatch(long time, MessageBatch<OutlierInput> arrived) throws IOException {
    List<Inquiry> inquiries = arrived.inquiries();
    if (inquiries.isEmpty()) {
      return 0;
    }
    Map<Long, List<Answer>> answers =
        arrived.only(KeyedAnswer.class).stream()
            .map(KeyedAnswer::answer)
            .collect(Collectors.groupingBy(Answer::step));

    OutlierDetector detector = state.value().orElseGet(OutlierDetector::new);
    for (Inquiry inquiry : inquiries) {
      Window window = inquiry.window();
      detector.observe(
          inquiry,
          answers.getOrDefault(window.step(), List.of()),
          rules.outlier(window.series()),
          alerts);
    }
    state.update(detector, inquiries.get(0).window().series(), time);
    return 0;
  }
}
