package io.wasserwatch.job.sink;

import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.kafka.Publisher;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.util.IOUtils;

/**
 * Publishes each stream's status on two topics. The next one replaces it, so none is worth a
 * transaction or a wait. Without {@code --control} nothing comes, and no client is made.
 */
public record StatusSink(Settings settings) implements Sink<StreamStatus> {
  @Override
  public SinkWriter<StreamStatus> createWriter(WriterInitContext context) {
    OperatorMetrics counters = new OperatorMetrics(context.metricGroup());
    counters.declare(CounterName.STATUSES_DROPPED);
    List<Publisher> topics =
        settings.get(KafkaOptions.CONTROL)
            ? List.of(
                new Publisher(settings, ControlTopic.STREAMS),
                new Publisher(settings, ControlTopic.WINDOWS))
            : List.of();
    return new SinkWriter<>() {
      @Override
      public void write(StreamStatus status, Context place) {
        byte[] value = status.forgotten() ? null : status.toBytes();
        topics.forEach(topic -> topic.publish(status.series().stream(), value));
      }

      @Override
      public void flush(boolean atEnd) {
        topics.forEach(topic -> counters.add(CounterName.STATUSES_DROPPED, topic.takeDropped()));
      }

      @Override
      public void close() throws Exception {
        IOUtils.closeAll(topics);
      }
    };
  }
}
