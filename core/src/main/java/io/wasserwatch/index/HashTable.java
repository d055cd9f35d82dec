package io.wasserwatch.index;

import java.util.Arrays;

/** Maps a key to the ids filed under it, in the order they came. Ids must come as 0, 1, 2, …. */
final class HashTable {
  static final int END = -1;

  private int[] keys = new int[16];
  private int[] firsts = filled(16);
  private int[] lasts = new int[16];
  private int[] nexts = new int[16];
  private int used;

  void add(int key, int id) {
    if (id == nexts.length) {
      nexts = Arrays.copyOf(nexts, 2 * id);
    }
    nexts[id] = END;
    int slot = slotOf(key);
    if (firsts[slot] == END) {
      keys[slot] = key;
      firsts[slot] = id;
      used++;
    } else {
      nexts[lasts[slot]] = id;
    }
    lasts[slot] = id;
    if (3 * used > 2 * keys.length) {
      grow();
    }
  }

  /** The first id under the key, or {@link #END}. */
  int first(int key) {
    return firsts[slotOf(key)];
  }

  /** The id filed after this one under the same key, or {@link #END}. */
  int next(int id) {
    return nexts[id];
  }

  private int slotOf(int key) {
    int mask = keys.length - 1;
    int slot = key & mask;
    while (firsts[slot] != END && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    int[] oldKeys = keys;
    int[] oldFirsts = firsts;
    int[] oldLasts = lasts;
    keys = new int[2 * oldKeys.length];
    firsts = filled(keys.length);
    lasts = new int[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldFirsts[old] != END) {
        int slot = slotOf(oldKeys[old]);
        keys[slot] = oldKeys[old];
        firsts[slot] = oldFirsts[old];
        lasts[slot] = oldLasts[old];
      }
    }
  }

  private static int[] filled(int length) {
    int[] slots = new int[length];
    Arrays.fill(slots, END);
    return slots;
  }
}
