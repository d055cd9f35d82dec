package io.wasserwatch.job.operator;

import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.StoredType;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;
import org.jspecify.annotations.Nullable;

/**
 * Adds steps to a job, and connects each to the commands if there are any. Savepoints hold a step's
 * uid, so that stays when its name changes.
 *
 * @param bounded whether the input has an end
 */
public record Steps(Settings settings, boolean bounded, @Nullable DataStream<String> commands) {
  /** Makes a step's operator. */
  public interface Factory<I, O> {
    ControlledOperator<I, O> create(Settings settings, boolean bounded);
  }

  /** Adds a step that takes the messages of each key and time at once. */
  public <I extends KeyedMessage, O> SingleOutputStreamOperator<O> buffering(
      DataStream<? extends I> input,
      String name,
      String uid,
      StoredType<O> result,
      Factory<I, O> operator) {
    @SuppressWarnings("unchecked") // Messages of all types have one serializer.
    DataStream<I> messages = (DataStream<I>) input;
    SingleOutputStreamOperator<O> step =
        add(
            messages.keyBy(KeyedMessage::key, Types.STRING),
            name,
            uid,
            result,
            operator.create(settings, bounded));
    // Alerts are few, so they are sent at once. That also spares a thread for each output.
    return !bounded && result.equals(Serializers.ALERT) ? step.setBufferTimeout(0) : step;
  }

  /** Adds a step, which is keyed if its input is. */
  public <I, O> SingleOutputStreamOperator<O> add(
      DataStream<I> input,
      String name,
      String uid,
      StoredType<O> result,
      ControlledOperator<I, O> operator) {
    if (commands == null) {
      return input.transform(name, result.info(), operator).uid(uid);
    }
    SingleOutputStreamOperator<O> step =
        input.connect(commands.broadcast()).transform(name, result.info(), operator).uid(uid);
    // Flink keys both inputs or neither, except for its own broadcast functions, which have no say
    // in watermarks.
    if (input instanceof KeyedStream<I, ?> keyed) {
      @SuppressWarnings("unchecked") // It was made just above.
      TwoInputTransformation<I, String, O> both =
          (TwoInputTransformation<I, String, O>) step.getTransformation();
      both.setStateKeySelectors(keyed.getKeySelector(), null);
      both.setStateKeyType(keyed.getKeyType());
    }
    return step;
  }
}
