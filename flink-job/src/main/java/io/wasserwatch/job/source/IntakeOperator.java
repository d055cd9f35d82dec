package io.wasserwatch.job.source;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.hint.InputHints;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.slf4j.LoggerFactory;

/**
 * The step behind the source. It splits off dead letters and notices, and passes live observations
 * through a {@link LiveBundler}. That is flushed before each checkpoint, so the step has no state.
 */
public final class IntakeOperator extends AbstractStreamOperator<Bundle>
    implements OneInputStreamOperator<SourceRecord, Bundle> {
  public static final OutputTag<DeadLetter> UNREADABLE =
      new OutputTag<>("unreadable", Serializers.DEAD_LETTER.info());
  public static final OutputTag<String> NOTICES = new OutputTag<>("notices", Types.STRING);

  private static final long serialVersionUID = 1;

  /** A waiting stream takes 700 bytes, so a subtask uses at most a ninetieth of the heap. */
  private static final long HEAP_FOR_A_STREAM = 64 << 10;

  private static final long HINTS_EVERY_MILLIS = 15_000;

  private final Settings settings;
  private final boolean bounded;
  private transient LiveBundler bundler;
  private transient InputHints hints;

  public IntakeOperator(Settings settings, boolean bounded) {
    this.settings = settings;
    this.bounded = bounded;
  }

  @Override
  @Initializer
  @SuppressWarnings("FutureReturnValueIgnored") // Flink cancels the timer, and reports its failure.
  public void open() {
    hints = new InputHints();
    bundler =
        new LiveBundler(
            new Rules(settings), Runtime.getRuntime().maxMemory() / HEAP_FOR_A_STREAM, this::send);
    if (!bounded) {
      getProcessingTimeService()
          .scheduleWithFixedDelay(
              time -> hints.take().forEach(this::tell), HINTS_EVERY_MILLIS, HINTS_EVERY_MILLIS);
    }
  }

  private void send(Bundle bundle) {
    if (bundle.holdsReadings()) {
      hints.add(bundle.series().stream(), bundle.times());
    }
    output.collect(new StreamRecord<>(bundle));
  }

  private void tell(String notice) {
    LoggerFactory.getLogger(Topology.class).warn(Quote.plain(notice, 2_000));
    output.collect(NOTICES, new StreamRecord<>(notice, 0));
  }

  @Override
  public void processElement(StreamRecord<SourceRecord> element) {
    SourceRecord record = element.getValue();
    if (record instanceof Bundle bundle) {
      output.collect(element.replace(bundle));
    } else if (record instanceof Arrivals arrivals) {
      arrivals.skipped().forEach(hints::skipped);
      bundler.add(arrivals);
    } else if (record instanceof SourceRecord.Rejected rejected) {
      output.collect(UNREADABLE, element.replace(rejected.letter()));
    } else if (record instanceof SourceRecord.Notice notice) {
      tell(notice.text());
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    bundler.advanceTo(mark.getTimestamp());
    super.processWatermark(mark);
  }

  /** Once this input is idle, the other subtasks' watermarks close windows without it. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    bundler.flush();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    bundler.flush();
  }

  @Override
  public void finish() {
    bundler.flush();
  }
}
