package io.wasserwatch.job.source;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads messages that bring their own watermarks. Their observations are passed on when time may
 * move on, a checkpoint comes, or they take too much memory.
 */
final class WatermarkedReader extends AbstractStreamOperator<SourceRecord>
    implements OneInputStreamOperator<KafkaMessage, SourceRecord>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private transient MessageDecoder decoder;
  private transient ArrivalCollector records;
  private long watermark = Long.MIN_VALUE;

  WatermarkedReader(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open() {
    TimeTolerance tolerance = WindowOptions.tolerance(settings);
    decoder = new MessageDecoder(InputOptions.of(settings));
    records =
        new ArrivalCollector(
            new TopicPartition("", getRuntimeContext().getTaskInfo().getIndexOfThisSubtask()),
            tolerance,
            new OperatorMetrics(getMetricGroup()),
            // A stream may lag behind these watermarks, but nothing tells that it leads.
            (stream, time) -> Math.max(time, watermark + tolerance.lateness()),
            record -> output.collect(new StreamRecord<>(record)));
  }

  @Override
  public void processElement(StreamRecord<KafkaMessage> message) {
    records.read(message.getValue(), decoder);
    if (records.isFull()) {
      records.flush();
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    records.flush();
    watermark = mark.getTimestamp();
    super.processWatermark(mark);
  }

  /** Once this input is idle, the other subtasks' watermarks close windows without it. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    records.flush();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    records.flush();
  }

  @Override
  public void endInput() {
    records.flush();
  }
}
