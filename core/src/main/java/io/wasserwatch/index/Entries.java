package io.wasserwatch.index;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An index's keys and values, under ids that count up from 0. Removal leaves a gap, so that ids in
 * hash tables stay valid, until gaps are the majority and the owner files everything anew.
 */
final class Entries<K, V> {
  record Entry<K, V>(K key, V value) {}

  private final Map<K, Integer> ids = new HashMap<>();
  private final List<@Nullable Entry<K, V>> entries = new ArrayList<>();

  /** Stores a value under the next id, in place of any that the key had. */
  void put(K key, V value) {
    remove(requireNonNull(key, "key"));
    ids.put(key, entries.size());
    entries.add(new Entry<>(key, value));
  }

  boolean remove(K key) {
    Integer id = ids.remove(key);
    if (id != null) {
      entries.set(id, null);
    }
    return id != null;
  }

  /** The entry under an id, unless it was removed. */
  @Nullable Entry<K, V> get(int id) {
    return entries.get(id);
  }

  int size() {
    return ids.size();
  }

  /** The number of ids in use, gaps included. */
  int ids() {
    return entries.size();
  }

  boolean isSparse() {
    return ids() > 2 * size();
  }

  /** Closes the gaps, which changes the ids, and returns the values in their order. */
  List<V> compact() {
    List<Entry<K, V>> kept = entries.stream().filter(Objects::nonNull).toList();
    ids.clear();
    entries.clear();
    kept.forEach(entry -> put(entry.key(), entry.value()));
    return kept.stream().map(Entry::value).toList();
  }
}
