package io.wasserwatch.cli.local;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A handle that survives Flink's serialization and still leads to one object in this process. */
record LocalHandle<T>(String id) implements Serializable {
  private static final Map<String, Object> OBJECTS = new ConcurrentHashMap<>();

  static <T> LocalHandle<T> of(T value) {
    LocalHandle<T> handle = new LocalHandle<>(UUID.randomUUID().toString());
    OBJECTS.put(handle.id, value);
    return handle;
  }

  @SuppressWarnings("unchecked") // An id is only ever made for a T.
  T get() {
    return (T) requireNonNull(OBJECTS.get(id));
  }

  void release() {
    OBJECTS.remove(id);
  }
}
