package io.wasserwatch.job.source;

import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.slf4j.LoggerFactory;

/**
 * The step behind the source. It splits off dead letters and notices, and passes live bundles
 * through a {@link Coalescer}. That is flushed before each checkpoint, so the step has no state.
 */
public final class IntakeOperator extends AbstractStreamOperator<Bundle>
    implements OneInputStreamOperator<SourceRecord, Bundle> {
  public static final OutputTag<DeadLetter> UNREADABLE =
      new OutputTag<>("unreadable", Serializers.DEAD_LETTER.info());
  public static final OutputTag<String> NOTICES = new OutputTag<>("notices", Types.STRING);

  private static final long serialVersionUID = 1;

  /** A waiting stream takes 700 bytes, so a subtask uses at most a ninetieth of the heap. */
  private static final long HEAP_FOR_A_STREAM = 64 << 10;

  private transient Coalescer coalescer;

  @Override
  @Initializer
  public void open() {
    coalescer =
        new Coalescer(
            Runtime.getRuntime().maxMemory() / HEAP_FOR_A_STREAM,
            bundle -> output.collect(new StreamRecord<>(bundle)));
  }

  @Override
  public void processElement(StreamRecord<SourceRecord> element) {
    SourceRecord record = element.getValue();
    if (record instanceof Bundle bundle) {
      if (bundle.provenance() == null) {
        output.collect(element.replace(bundle));
      } else {
        coalescer.add(bundle);
      }
    } else if (record instanceof SourceRecord.Rejected rejected) {
      output.collect(UNREADABLE, element.replace(rejected.letter()));
    } else if (record instanceof SourceRecord.Notice notice) {
      LoggerFactory.getLogger(Topology.class).warn(Quote.plain(notice.text(), 2_000));
      output.collect(NOTICES, element.replace(notice.text()));
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    coalescer.advanceTo(mark.getTimestamp());
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    coalescer.flush();
  }

  @Override
  public void finish() {
    coalescer.flush();
  }
}
