package io.wasserwatch.job.operator;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * A write-back cache in front of a value state that RocksDB holds. Without it, each reading of a
 * job that has caught up would read and rewrite its stream's open windows. With it, they are
 * written once a checkpoint, and a value that comes and goes between two checkpoints is never
 * written.
 *
 * <p>A full cache admits no new key, and evicts only at a checkpoint. A fleet reports in turn, so
 * evicting the least recently used key would always drop the one that comes next.
 */
final class WriteBackState<T> implements ValueState<T> {
  /** The size of one value in this many is measured. */
  private static final int WEIGHED_EVERY = 256;

  /** Objects take about three times their bytes, and an entry with its key this many more. */
  private static final int ENTRY_BYTES = 200;

  private final KeyContext keys;
  private final ValueState<T> stored;
  private final Bytes.Writer<T> writer;
  private final long mostBytes;
  private final Map<Object, Entry<T>> entries = new HashMap<>();
  private long updates;
  private double meanBytes = ENTRY_BYTES;

  private static final class Entry<T> {
    @Nullable T value;
    boolean isStored;
    boolean isDirty;
    boolean isUsed;
  }

  WriteBackState(KeyContext keys, ValueState<T> stored, Bytes.Writer<T> writer, long mostBytes) {
    this.keys = keys;
    this.stored = stored;
    this.writer = writer;
    this.mostBytes = mostBytes;
  }

  @Override
  public @Nullable T value() throws IOException {
    Entry<T> entry = entries.get(keys.getCurrentKey());
    if (entry == null) {
      entry = new Entry<>();
      entry.value = stored.value();
      entry.isStored = entry.value != null;
      if (usedBytes() < mostBytes) {
        entries.put(keys.getCurrentKey(), entry);
      }
    }
    entry.isUsed = true;
    return entry.value;
  }

  @Override
  public void update(T value) throws IOException {
    Entry<T> entry = entries.get(keys.getCurrentKey());
    if (entry == null && usedBytes() < mostBytes) {
      entry = new Entry<>();
      entry.isStored = true; // It may be.
      entries.put(keys.getCurrentKey(), entry);
    }
    if (entry == null) {
      stored.update(value);
    } else {
      entry.value = value;
      entry.isDirty = true;
    }
    if (updates++ % WEIGHED_EVERY == 0) {
      double bytes = ENTRY_BYTES + 3.0 * ByteArrays.write(value, writer).length;
      meanBytes += (bytes - meanBytes) / Math.min(16, 1 + updates / WEIGHED_EVERY);
      if (usedBytes() > 2.0 * mostBytes) { // The values have grown since they were admitted.
        flush();
        entries.clear();
      }
    }
  }

  @Override
  public void clear() {
    Entry<T> entry = entries.remove(keys.getCurrentKey());
    if (entry == null || entry.isStored) {
      stored.clear();
    }
  }

  /** Writes all that has changed. A cache that is full then drops the keys that lay idle. */
  void flush() throws IOException {
    Object current = keys.getCurrentKey();
    boolean isFull = usedBytes() >= mostBytes;
    entries
        .values()
        .removeIf(entry -> entry.value == null || (isFull && !entry.isUsed && !entry.isDirty));
    for (Map.Entry<Object, Entry<T>> ofKey : entries.entrySet()) {
      Entry<T> entry = ofKey.getValue();
      if (entry.isDirty) {
        keys.setCurrentKey(ofKey.getKey());
        stored.update(entry.value);
        entry.isStored = true;
      }
      entry.isDirty = false;
      entry.isUsed = false;
    }
    if (current != null) {
      keys.setCurrentKey(current);
    }
  }

  private double usedBytes() {
    return entries.size() * meanBytes;
  }
}
