package io.wasserwatch.format.json;

import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.RecordBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the checked name for bytes that were seen before, without allocating. The names lie in the
 * order in which they first came, so a fleet that reports in turn reads through memory in order.
 */
final class NameCache {
  private static final int FIRST_NAMES = 1 << 8;
  private static final int SLOTS_A_NAME = 2;
  private static final int MOST_PROBES = 32;
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  /** With the cost of an entry counted in, this holds about 200,000 short names. */
  private static final int MOST_BYTES = 32 << 20;

  private static final int ENTRY_BYTES = 120;

  private final ObservationCollector collector;
  private final List<Name> names = new ArrayList<>();

  /** In the high half of each a name's hash, and in the low half its number, counted from 1. */
  private long[] slots = new long[SLOTS_A_NAME * FIRST_NAMES];

  /** The bytes of all names, end to end, and by each name's number where its bytes end. */
  private byte[] spellings = {};

  private int[] ends = new int[FIRST_NAMES + 1];

  NameCache(ObservationCollector collector) {
    this.collector = collector;
  }

  /** The name that the bytes spell; null if it is blank, too long or not UTF-8. */
  @Nullable Name find(byte[] text, int from, int to) {
    int hash = hashOf(text, from, to);
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      long slot = slots[(hash + probe) & (slots.length - 1)];
      int number = (int) slot;
      if (number == 0) {
        break;
      } else if (slot >> Integer.SIZE == hash
          && Arrays.equals(spellings, ends[number - 1], ends[number], text, from, to)) {
        return names.get(number - 1);
      }
    }
    String spelt = to - from > Limits.NAME ? null : RecordBytes.text(text, from, to);
    spelt = spelt == null ? "" : SeriesName.trimmed(spelt);
    if (spelt.isBlank()) {
      return null;
    }
    spelt = Limits.checkName(spelt);
    Name name = new Name(spelt, collector.wants(spelt) && !collector.isCounter(spelt));
    remember(name, hash, Arrays.copyOfRange(text, from, to));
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

  private void remember(Name name, int hash, byte[] spelling) {
    if (3 * ends[names.size()] + ENTRY_BYTES * names.size() > MOST_BYTES) {
      names.clear();
      Arrays.fill(slots, 0);
    } else if (SLOTS_A_NAME * names.size() == slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      ends = Arrays.copyOf(ends, 2 * names.size() + 1);
      Arrays.stream(old).filter(slot -> slot != 0).forEach(this::place);
    }
    int start = ends[names.size()];
    if (place((long) hash << Integer.SIZE | (names.size() + 1))) {
      names.add(name);
      if (start + spelling.length > spellings.length) {
        spellings = Arrays.copyOf(spellings, 2 * (start + spelling.length));
      }
      System.arraycopy(spelling, 0, spellings, start, spelling.length);
      ends[names.size()] = start + spelling.length;
    }
  }

  /** A name that finds no slot near its own is simply not remembered. */
  private boolean place(long entry) {
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      int slot = ((int) (entry >> Integer.SIZE) + probe) & (slots.length - 1);
      if (slots[slot] == 0) {
        slots[slot] = entry;
        return true;
      }
    }
    return false;
  }

  /** A name, and whether the readings of a stream of that name are watched as they are. */
  record Name(String text, boolean plain) {}
}
