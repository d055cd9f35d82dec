package io.wasserwatch.job.operator;

import io.wasserwatch.job.edge.KeyedMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Messages that wait on the heap; see {@link BufferingOperator}. */
final class WriteBuffer<I extends KeyedMessage> {
  /** Many steps and subtasks may share the heap. */
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 128;

  private final Map<Slot, List<I>> waiting = new HashMap<>();
  private long bytes;

  record Slot(String groupKey, long time) {}

  /** Returns whether it is the first message in its slot. */
  boolean put(Slot slot, I message) {
    List<I> messages = waiting.computeIfAbsent(slot, empty -> new ArrayList<>());
    messages.add(message);
    bytes += sizeOf(message);
    return messages.size() == 1;
  }

  /** About the memory that a message takes. */
  private static long sizeOf(KeyedMessage message) {
    return 800 + message.byteCount();
  }

  boolean isFull() {
    return bytes > MOST_BYTES;
  }

  List<Slot> slots() {
    return List.copyOf(waiting.keySet());
  }

  List<I> peek(Slot slot) {
    return waiting.getOrDefault(slot, List.of());
  }

  List<I> remove(Slot slot) {
    List<I> messages = peek(slot);
    waiting.remove(slot);
    for (I message : messages) {
      bytes -= sizeOf(message);
    }
    return messages;
  }
}
