package io.wasserwatch.job.source;

import io.wasserwatch.job.format.Message;
import io.wasserwatch.job.format.MessageDecoder;
import io.wasserwatch.job.format.Receiver;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.job.state.Stored;
import java.util.Map;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** A stream of messages as the job's input. Unless it is bounded, it brings its own watermarks. */
public final class MessageInput {
  private MessageInput() {}

  public static DataStream<Arrival> read(
      DataStream<Message> messages, Settings settings, boolean bounded) {
    OneInputStreamOperator<Message, Arrival> decoder =
        bounded ? new Bounded(settings) : new WatermarkedReader(settings);
    return messages.transform("decode", Stored.ARRIVAL.info(), decoder).uid("decode");
  }

  private static final class Bounded extends BoundedReader<Message> {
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
      decoder = new MessageDecoder(settings);
      receiver = receiver(Map.of());
    }

    @Override
    public void processElement(StreamRecord<Message> message) {
      decoder.decode(message.getValue(), receiver);
    }
  }
}
