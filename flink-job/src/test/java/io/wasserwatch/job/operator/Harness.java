package io.wasserwatch.job.operator;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.job.state.StoredType;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;

/** An operator in Flink's test harness, which can be snapshotted and replaced by a new one. */
public final class Harness<I, O> implements AutoCloseable {
  private final KeySelector<I, String> key;
  private final TypeSerializer<O> serializer;
  private final Supplier<OneInputStreamOperator<I, O>> operator;
  private KeyedOneInputStreamOperatorTestHarness<String, I, O> flink;

  public Harness(
      Supplier<OneInputStreamOperator<I, O>> operator,
      KeySelector<I, String> key,
      StoredType<O> output)
      throws Exception {
    serializer = output.info().createSerializer(null);
    this.operator = operator;
    this.key = key;
    flink = new KeyedOneInputStreamOperatorTestHarness<>(operator.get(), key, Types.STRING);
    flink.setup(serializer);
    flink.open();
  }

  /** Anything not taken from the outputs by now is lost. */
  public void restart() throws Exception {

    flink.prepareSnapshotPreBarrier(1);
    OperatorSubtaskState snapshot = flink.snapshot(1, 1);
    flink.close();

    flink = new KeyedOneInputStreamOperatorTestHarness<>(operator.get(), key, Types.STRING);
    flink.setup(serializer);
    flink.initializeState(snapshot);
    flink.open();
  }

  public Harness<I, O> take(List<? extends I> elements) throws Exception {
    for (I element : elements) {
      flink.processElement(element, 0);
    }
    return this;
  }

  public void takeAt(I element, long timestamp) throws Exception {
    flink.processElement(element, timestamp);
  }

  /** Moves the wall clock. */
  public Harness<I, O> at(long wallClock) throws Exception {
    flink.setProcessingTime(wallClock);
    return this;
  }

  /** Moves the watermark, and returns what has come out since the last call. */
  public List<O> until(long watermark) throws Exception {
    flink.processWatermark(watermark);
    List<O> out = flink.extractOutputValues();
    flink.getOutput().clear();
    return out;
  }

  public <T> List<T> drain(OutputTag<T> side) {
    Queue<StreamRecord<T>> records =
        requireNonNullElse(flink.getSideOutput(side), new ArrayDeque<>());
    List<T> out = records.stream().map(StreamRecord::getValue).toList();
    records.clear();
    return out;
  }

  /** Entries of keyed state, and timers. */
  public int held() {
    return flink.numKeyedStateEntries() + flink.numEventTimeTimers();
  }

  @Override
  public void close() throws Exception {
    flink.close();
  }
}
