package io.wasserwatch.index;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An index's keys and values, under ids that count up from 0. Removal leaves a gap, so that ids in
 * hash tables stay valid, until gaps are the majority and everything is filed anew.
 */
final class Entries<K, V> {
  record Entry<K, V>(K key, V value) {}

  private final Map<K, Integer> ids = new HashMap<>();
  private final List<@Nullable Entry<K, V>> entries = new ArrayList<>();

  private final Consumer<V> file;
  private final Runnable clear;

  /** Takes the ways to file a value in the owner's tables under the next id, and to empty those. */
  Entries(Consumer<V> file, Runnable clear) {
    this.file = file;
    this.clear = clear;
  }

  /** Stores a value under the next id, in place of any that the key had. */
  void put(K key, V value) {
    remove(requireNonNull(key, "key"));
    ids.put(key, entries.size());
    entries.add(new Entry<>(key, value));
    file.accept(value);
  }

  boolean remove(K key) {
    Integer id = ids.remove(key);
    if (id != null) {
      entries.set(id, null);
    }
    if (ids() > 2 * size()) {
      compact();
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

  /** Closes the gaps, which changes the ids, and returns the values in their order. */
  List<V> compact() {
    List<Entry<K, V>> kept = entries.stream().filter(Objects::nonNull).toList();
    ids.clear();
    entries.clear();
    clear.run();
    kept.forEach(entry -> put(entry.key(), entry.value()));
    return kept.stream().map(Entry::value).toList();
  }
}
