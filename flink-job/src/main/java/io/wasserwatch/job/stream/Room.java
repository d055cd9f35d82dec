package io.wasserwatch.job.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** How many streams one subtask holds, and which of them may give way to a new one. */
final class Room {
  /**
   * A full baseline of 48 KB and the open windows, as objects, with a share of a snapshot's copies.
   */
  private static final long HEAP_BYTES = 80 << 10;

  /** The same stream on disk: in RocksDB before a compaction, and in two checkpoints. */
  private static final long DISK_BYTES = 4 * (48 << 10);

  /** What a stream keeps on the heap under RocksDB: its name and timers in each step. */
  private static final long TIMER_BYTES = 2 << 10;

  /** Flink, the Kafka clients and the records of one poll. */
  private static final long HEAP_RESERVE = 64 << 20;

  /** The young generation takes a third of the heap, and the old one needs slack. */
  private static final double HEAP_SHARE = 0.6;

  private static final double WARNS_AT = 0.8;

  private static final String CURE =
      " If each record has a new name, name the field that tells the sensors apart with --stream-field. If the fleet is that large, give the job more memory or disk, or use --state-backend rocksdb.";

  private final long capacity;
  private final Consumer<String> warnings;

  /** The keys that have come only once, and the place of each in the list. */
  private final List<String> once = new ArrayList<>();

  private final Map<String, Integer> places = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private final Set<String> said = new HashSet<>();

  Room(long capacity, Consumer<String> warnings) {
    this.capacity = capacity;
    this.warnings = warnings;
  }

  /** The streams that a process holds on its heap. */
  static long onHeap(long heapBytes) {
    return usable(heapBytes) / HEAP_BYTES;
  }

  /** The streams that a process can add to RocksDB, with this much disk to spare. */
  static long onDisk(long heapBytes, long freeBytes) {
    return Math.min(usable(heapBytes) / TIMER_BYTES, freeBytes / DISK_BYTES);
  }

  private static long usable(long heapBytes) {
    return Math.max(heapBytes / 8, (long) (HEAP_SHARE * (double) heapBytes) - HEAP_RESERVE);
  }

  long capacity() {
    return capacity;
  }

  /** Whether one more stream fits beside so many. It warns once before none does. */
  boolean fitsBeside(long streams) {
    if ((double) streams >= WARNS_AT * (double) capacity) {
      warnOnce("nearly", "The job is nearly full: a subtask has room for %,d streams.");
    }
    return streams < capacity;
  }

  /**
   * A key that has come only once, to be forgotten. It is drawn at random: if the oldest always
   * went, a fleet that reports in turn and is too large would never keep any.
   */
  Optional<String> evict() {
    warnOnce(
        "full",
        "The job is full at %,d streams in a subtask. Known streams go on. Names that came only once are forgotten, and with none left, new names are dead letters.");
    return once.isEmpty() ? Optional.empty() : Optional.of(once.get(random.nextInt(once.size())));
  }

  /** Notes whether a key is held and has come only once. */
  void note(String key, boolean cameOnce) {
    if (cameOnce) {
      if (places.putIfAbsent(key, once.size()) == null) {
        once.add(key);
      }
      return;
    }
    Integer place = places.remove(key);
    if (place != null) {
      String last = once.remove(once.size() - 1);
      if (place < once.size()) {
        once.set(place, last);
        places.put(last, place);
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // It takes no arguments to check.
  private void warnOnce(String kind, String format) {
    if (said.add(kind)) {
      warnings.accept(String.format(Locale.ROOT, format, capacity) + CURE);
    }
  }
}
