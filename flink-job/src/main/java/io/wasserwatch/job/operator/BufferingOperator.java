package io.wasserwatch.job.operator;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.StoredType;
import io.wasserwatch.job.state.ValueWithTimer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A step that takes all messages of one key and time at once. This is the protocol:
 *
 * <ol>
 *   <li>A message goes into the {@link WriteBuffer} on the heap, filed by its key group and time.
 *       The first of each group and time registers a timer.
 *   <li>Before a checkpoint barrier, or when the buffer is full, the buffer is flushed to the list
 *       state {@code waiting}. Most messages are processed at the next watermark, and never get
 *       there.
 *   <li>When the timer fires, the messages in both places are grouped by key, and {@link
 *       #processBatch} is called for each key.
 *   <li>Messages that later ones may be compared with move to the list state {@code kept}, and a
 *       second timer clears them.
 * </ol>
 *
 * <p>Both lists and both timers have the messages' time as their namespace, and one of the {@link
 * KeyGroupKeys} as their key. Only an {@link ExpiringState} is stored under a message's own key.
 */
public abstract class BufferingOperator<I extends KeyedMessage, O> extends KeyedOperator<I, O> {
  private static final long serialVersionUID = 1;

  private final ListStateDescriptor<I> waiting;
  private final ListStateDescriptor<I> kept;

  private transient UnaryOperator<String> groupKeyOf;
  private transient WriteBuffer<I> buffer;
  private transient long batchTime;
  private transient @Nullable ExpiringState<?> expiring;

  /** While a timer fires: its key group's messages of other times, by time and key. */
  private transient Map<Long, Map<String, List<I>>> otherTimes;

  protected BufferingOperator(Class<I> input, Settings settings, boolean bounded) {
    super(settings, bounded);
    waiting = new ListStateDescriptor<>("waiting", Serializers.edge(input).info());
    kept = new ListStateDescriptor<>("kept", Serializers.edge(input).info());
  }

  /** Takes the current key's messages of one time, and returns for how long they must be kept. */
  protected abstract long processBatch(long time, MessageBatch<I> arrived) throws Exception;

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    // Batch mode allows no key but the current one.
    groupKeyOf =
        bounded
            ? UnaryOperator.identity()
            : new KeyGroupKeys(getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks())
                ::of;
    buffer = new WriteBuffer<>();
    batchTime = Long.MIN_VALUE;
    otherTimes = new HashMap<>();
    // State of an earlier format is migrated only when it is registered.
    getOrCreateKeyedState(LongSerializer.INSTANCE, waiting);
    getOrCreateKeyedState(LongSerializer.INSTANCE, kept);
  }

  /** The step's one value for each key. The listener is told of a value that expires. */
  protected final <V> ExpiringState<V> expiringState(
      StoredType<ValueWithTimer<V>> type, ObjLongConsumer<V> listener) throws Exception {
    ExpiringState<V> state = new ExpiringState<>(this, state(type), listener);
    expiring = state;
    return state;
  }

  @Override
  protected void process(I message) throws Exception {
    WriteBuffer.Slot slot = new WriteBuffer.Slot(groupKeyOf.apply(message.key()), message.time());
    if (buffer.put(slot, message)) {
      setCurrentKey(slot.groupKey());
      registerTimer(slot.time(), slot.time());
    }
    if (buffer.isFull()) {
      flush();
    }
  }

  @Override
  public final void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    flush();
    super.prepareSnapshotPreBarrier(checkpoint);
  }

  private void flush() throws Exception {
    for (WriteBuffer.Slot slot : buffer.slots()) {
      setCurrentKey(slot.groupKey());
      list(waiting, slot.time()).addAll(buffer.remove(slot));
    }
  }

  @Override
  protected final void onTimer(long time, long namespace) throws Exception {
    if (namespace == ExpiringState.NAMESPACE) {
      requireNonNull(expiring).onTimer(time);
    } else if (namespace == time) {
      processSlot(new WriteBuffer.Slot(key(), time));
    } else {
      list(kept, namespace).clear();
    }
  }

  private void processSlot(WriteBuffer.Slot slot) throws Exception {
    long time = slot.time();
    List<I> arrived = read(waiting, time);
    if (!arrived.isEmpty()) {
      list(waiting, time).clear();
    }
    arrived.addAll(buffer.remove(slot));
    batchTime = time;
    List<I> needed = new ArrayList<>();
    long longest = 0;
    for (Map.Entry<String, List<I>> ofKey : byKey(arrived).entrySet()) {
      setCurrentKey(ofKey.getKey());
      long retention = processBatch(time, new MessageBatch<>(ofKey.getValue()));
      if (retention > 0) {
        needed.addAll(ofKey.getValue());
        longest = Math.max(longest, retention);
      }
    }
    otherTimes.clear();
    batchTime = Long.MIN_VALUE;
    if (longest > 0) {
      setCurrentKey(slot.groupKey());
      list(kept, time).addAll(needed);
      registerTimer(time + longest + 1, time);
    }
  }

  /** What a batch causes is due no earlier than the batch, which may have waited for a horizon. */
  @Override
  protected final long dueAfter(long time) {
    return super.dueAfter(Math.max(time, batchTime - 1));
  }

  /** The messages that have arrived, and this key's others that may be within their horizon. */
  protected final MessageBatch<I> around(long time, MessageBatch<I> arrived, MatchRule rule)
      throws Exception {
    if (rule.horizon() == 0) {
      return arrived;
    }
    List<I> all = new ArrayList<>();
    for (long other : rule.slotsAround(time)) {
      all.addAll(messagesAt(other).getOrDefault(key(), List.of()));
      all.addAll(other == time ? arrived.all() : List.of());
    }
    return new MessageBatch<>(all);
  }

  private Map<String, List<I>> messagesAt(long time) throws Exception {
    Map<String, List<I>> found = otherTimes.get(time);
    if (found == null) {
      String key = key();
      WriteBuffer.Slot slot = new WriteBuffer.Slot(groupKeyOf.apply(key), time);
      setCurrentKey(slot.groupKey());
      List<I> all = read(kept, time);
      all.addAll(read(waiting, time));
      all.addAll(buffer.peek(slot));
      setCurrentKey(key);
      found = byKey(all);
      otherTimes.put(time, found);
    }
    return found;
  }

  private Map<String, List<I>> byKey(List<I> messages) {
    Map<String, List<I>> byKey = new LinkedHashMap<>();
    for (I message : messages) {
      byKey.computeIfAbsent(message.key(), key -> new ArrayList<>(2)).add(message);
    }
    return byKey;
  }

  private List<I> read(ListStateDescriptor<I> which, long time) throws Exception {
    List<I> all = new ArrayList<>();
    Iterable<I> stored = list(which, time).get();
    if (stored != null) {
      stored.forEach(all::add);
    }
    return all;
  }

  private ListState<I> list(ListStateDescriptor<I> which, long time) throws Exception {
    return getPartitionedState(time, LongSerializer.INSTANCE, which);
  }
}
