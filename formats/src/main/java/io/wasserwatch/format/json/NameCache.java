package io.wasserwatch.format.json;

import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.RecordBytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the checked name for bytes that were seen before, without allocating. */
final class NameCache {
  private static final int FIRST_SLOTS = 1 << 10;
  private static final int MOST_PROBES = 16;
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  /** With the cost of an entry counted in, this holds about 200,000 short names. */
  private static final int MOST_BYTES = 32 << 20;

  private static final int ENTRY_BYTES = 120;

  private final ObservationCollector collector;
  private @Nullable Name[] slots = new Name[FIRST_SLOTS];
  private int count;
  private int bytes;

  NameCache(ObservationCollector collector) {
    this.collector = collector;
  }

  /** The name that the bytes spell; null if it is blank, too long or not UTF-8. */
  @Nullable Name find(byte[] text, int from, int to) {
    int hash = hashOf(text, from, to);
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      Name name = slots[(hash + probe) & (slots.length - 1)];
      if (name == null) {
        break;
      } else if (name.hash == hash
          && Arrays.equals(name.bytes, 0, name.bytes.length, text, from, to)) {
        return name;
      }
    }
    String spelt = to - from > Limits.NAME ? null : RecordBytes.text(text, from, to);
    spelt = spelt == null ? "" : SeriesName.trimmed(spelt);
    if (spelt.isBlank()) {
      return null;
    }
    spelt = Limits.checkName(spelt);
    Name name =
        new Name(
            Arrays.copyOfRange(text, from, to),
            hash,
            spelt,
            collector.wants(spelt) && !collector.isCounter(spelt));
    makeRoom(2 * (to - from) + ENTRY_BYTES);
    place(name);
    return name;
  }

  private static int hashOf(byte[] text, int from, int to) {
    long hash = 0;
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      hash = Long.rotateLeft((hash + JsonCursor.wordAt(text, i)) * SCATTER, 29);
    }
    for (; i < to; i++) {
      hash = 257 * hash + text[i];
    }
    return (int) (((hash ^ (hash >>> 32)) * SCATTER) >>> 32);
  }

  private void makeRoom(int size) {
    bytes += size;
    if (bytes > MOST_BYTES) {
      slots = new Name[FIRST_SLOTS];
      count = 0;
      bytes = size;
    } else if (++count > slots.length / 3) {
      @Nullable Name[] old = slots;
      slots = new Name[2 * old.length];
      for (Name name : old) {
        if (name != null) {
          place(name);
        }
      }
    }
  }

  /** A name that finds no slot near its own is simply not remembered. */
  private void place(Name name) {
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      int slot = (name.hash + probe) & (slots.length - 1);
      if (slots[slot] == null) {
        slots[slot] = name;
        return;
      }
    }
  }

  /** A name, and whether the readings of a stream of that name are watched as they are. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Name(byte[] bytes, int hash, String text, boolean plain) {}
}
