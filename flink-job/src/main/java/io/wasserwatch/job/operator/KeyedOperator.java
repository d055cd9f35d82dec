package io.wasserwatch.job.operator;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.StoredType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * A keyed operator whose event-time timers behave alike on live and on bounded input.
 *
 * <p>In batch mode Flink hands over one key at a time, sorted by timestamp, and fires timers only
 * after the key's last element, so all of a key's data would wait in memory. There this class keeps
 * the timers itself, and fires them between elements.
 */
public abstract class KeyedOperator<I, O> extends ControlledOperator<I, O>
    implements Triggerable<String, Long> {
  private static final long serialVersionUID = 1;

  protected final boolean bounded;

  private transient InternalTimerService<Long> timers;

  /** The current key's timers, on bounded input. */
  private transient NavigableSet<BatchTimer> batchTimers;

  private transient List<WriteBackState<?>> caches;
  private transient boolean awaitsKeyEnd;
  private transient long watermark;
  private transient long emittedWatermark;
  private transient long timestamp;

  protected KeyedOperator(Settings settings, boolean bounded) {
    super(settings);
    this.bounded = bounded;
  }

  protected abstract void process(I element) throws Exception;

  /** Called once the watermark has reached a time that {@link #registerTimer} was given. */
  protected abstract void onTimer(long time, long namespace) throws Exception;

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    timers = getInternalTimerService("timers", LongSerializer.INSTANCE, this);
    batchTimers =
        new TreeSet<>(
            Comparator.comparingLong(BatchTimer::time).thenComparingLong(BatchTimer::namespace));
    caches = new ArrayList<>();
    watermark = Long.MIN_VALUE;
    emittedWatermark = Long.MIN_VALUE;
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    flushCaches();
  }

  private void flushCaches() throws IOException {
    for (WriteBackState<?> cache : caches) {
      cache.flush();
    }
  }

  @Override
  public final void processElement(StreamRecord<I> element) throws Exception {
    if (bounded) {
      if (!awaitsKeyEnd) {
        awaitsKeyEnd = true;
        timers.registerEventTimeTimer(0L, Long.MAX_VALUE);
      }
      advanceTo(element.getTimestamp() - 1);
    }
    timestamp = element.getTimestamp();
    process(element.getValue());
  }

  @Override
  public final void processWatermark(Watermark mark) throws Exception {
    if (!bounded) {
      watermark = mark.getTimestamp();
    }
    super.processWatermark(mark);
    emittedWatermark = mark.getTimestamp();
  }

  @Override
  public final void onEventTime(InternalTimer<String, Long> timer) throws Exception {
    if (bounded) {
      advanceTo(Long.MAX_VALUE);
      awaitsKeyEnd = false;
    } else {
      onTimer(timer.getTimestamp(), timer.getNamespace());
    }
  }

  @Override
  public final void onProcessingTime(InternalTimer<String, Long> timer) {
    throw new IllegalStateException("no timer is set by the wall clock");
  }

  private void advanceTo(long time) throws Exception {
    watermark = time;
    while (!batchTimers.isEmpty() && batchTimers.first().time() <= time) {
      BatchTimer next = batchTimers.pollFirst();
      onTimer(next.time(), next.namespace());
    }
  }

  /** That of the current element. */
  protected final long timestamp() {
    return timestamp;
  }

  /** The watermark; on bounded input, the time just before the current element's. */
  protected final long watermark() {
    return watermark;
  }

  /**
   * Whether the last watermark has come. Open windows still close, but the end is no silence or
   * expiry.
   */
  protected final boolean hasInputEnded() {
    return watermark == Long.MAX_VALUE;
  }

  /** The last watermark that was sent downstream. It trails while timers fire. */
  protected final long emittedWatermark() {
    return emittedWatermark;
  }

  /**
   * The watermark at which the next step is to take something that happened at a time. That is just
   * after it, unless the stream's clock lags or leads.
   */
  protected long dueAfter(long time) {
    return bounded || watermark == Long.MIN_VALUE || hasInputEnded()
        ? time + 1
        : Math.max(emittedWatermark + 1, time > watermark ? watermark : time + 1);
  }

  /** Counts alerts, and emits each with the time at which it is due as its timestamp. */
  protected final Consumer<Alert> alertsTo(Output<StreamRecord<Alert>> alerts) {
    counters.declare(CounterName.ALERTS, CounterName.ALERTS_RESOLVED);
    return alert -> {
      counters.count(alert);
      alerts.collect(new StreamRecord<>(alert, dueAfter(alert.time())));
    };
  }

  protected final String key() {
    return (String) getCurrentKey();
  }

  protected final void registerTimer(long time, long namespace) {
    if (bounded) {
      batchTimers.add(new BatchTimer(time, namespace));
    } else {
      timers.registerEventTimeTimer(namespace, time);
    }
  }

  protected final void deleteTimer(long time, long namespace) {
    if (bounded) {
      batchTimers.remove(new BatchTimer(time, namespace));
    } else {
      timers.deleteEventTimeTimer(namespace, time);
    }
  }

  protected final <T> ValueState<T> state(StoredType<T> type) throws Exception {
    return state(type, 1.0 / 128);
  }

  /** A value for each key. On RocksDB, it is cached in up to this share of the heap. */
  protected final <T> ValueState<T> state(StoredType<T> type, double heapShare) throws Exception {
    ValueState<T> state = getPartitionedState(new ValueStateDescriptor<>(type.name(), type.info()));
    if (bounded || isOnHeap()) {
      return state;
    }
    long bytes =
        (long) (heapShare * (double) Runtime.getRuntime().maxMemory() / subtasksInProcess());
    WriteBackState<T> cache = new WriteBackState<>(this, state, type.writer(), bytes);
    caches.add(cache);
    return cache;
  }

  protected final boolean isOnHeap() {
    return this.<String>getKeyedStateBackend() instanceof HeapKeyedStateBackend;
  }

  /** The most subtasks of this step that share one process. */
  protected final int subtasksInProcess() {
    return Math.min(
        getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks(),
        getContainingTask()
            .getEnvironment()
            .getTaskManagerInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS));
  }

  /** The keys that have state of a type. When the operator opens, they are the restored ones. */
  protected final List<String> keysWith(StoredType<?> type) throws IOException {
    if (bounded) {
      return List.of();
    }
    flushCaches();
    try (Stream<String> keys =
        this.<String>getKeyedStateBackend().getKeys(type.name(), VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  /** Runs an action under each key that has state of a type, and is that of one of the streams. */
  protected final void forStreams(
      StoredType<?> type, Predicate<String> streams, ThrowingRunnable<Exception> action)
      throws Exception {
    for (String key : keysWith(type)) {
      if (streams.test(Series.streamOf(key))) {
        setCurrentKey(key);
        action.run();
      }
    }
  }

  private record BatchTimer(long time, long namespace) {}
}
