package io.wasserwatch.job.stream;

import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the {@link WindowNotices} of one subtask's streams, and passes the decisions on. */
final class WindowLogOperator extends AbstractStreamOperator<Decision>
    implements OneInputStreamOperator<Decision, Decision> {
  private static final long serialVersionUID = 1;
  private static final Logger NOTICES = LoggerFactory.getLogger(WindowNotices.class);
  private static final long POLL_MILLIS = 1_000;

  private final Settings settings;
  private transient WindowNotices notices;

  WindowLogOperator(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  @SuppressWarnings("FutureReturnValueIgnored") // Flink cancels the timer, and reports its failure.
  public void open() {
    notices = new WindowNotices(settings);
    getProcessingTimeService()
        .scheduleWithFixedDelay(
            now -> notices.due(now).forEach(NOTICES::info), POLL_MILLIS, POLL_MILLIS);
  }

  @Override
  public void processElement(StreamRecord<Decision> decision) {
    notices.add(decision.getValue());
    output.collect(decision);
  }

  @Override
  public void finish() {
    notices.remaining().forEach(NOTICES::info);
  }
}
