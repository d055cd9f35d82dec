package io.wasserwatch.job.source;

import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Map;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** A stream of messages as the job's input. Unless it is bounded, it brings its own watermarks. */
public final class MessageInput {
  private MessageInput() {}

  public static DataStream<SourceRecord> read(
      DataStream<KafkaMessage> messages, Settings settings, boolean bounded) {
    OneInputStreamOperator<KafkaMessage, SourceRecord> decoder =
        bounded ? new Bounded(settings) : new WatermarkedReader(settings);
    return messages.transform("decode", Serializers.SOURCE_RECORD.info(), decoder).uid("decode");
  }

  private static final class Bounded extends BoundedReader<KafkaMessage> {
    private static final long serialVersionUID = 1;

    private transient MessageDecoder decoder;
    private transient Receiver receiver;

    Bounded(Settings settings) {
      super(settings);
    }

    @Override
    @Initializer
    public void open() throws Exception {
      super.open();
      decoder = new MessageDecoder(InputOptions.of(settings));
      receiver = receiver(Map.of());
    }

    @Override
    public void processElement(StreamRecord<KafkaMessage> message) {
      decoder.decode(message.getValue(), receiver);
    }
  }
}
