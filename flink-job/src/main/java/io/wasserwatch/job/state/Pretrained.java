package io.wasserwatch.job.state;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.window.WindowSpec;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** State that was learned before the job was submitted, by key. It travels with the job. */
public final class Pretrained<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final String type;
  private final Map<String, Entry> byKey = new HashMap<>();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entry(WindowSpec spec, byte[] bytes) implements Serializable {}

  public Pretrained(StoredType<T> type) {
    this.type = type.name();
  }

  public void put(String key, WindowSpec spec, T state) {
    byKey.put(key, new Entry(spec, ByteArrays.write(state, Serializers.<T>named(type).writer())));
  }

  /** The windows in which a key's state was learned. */
  public Optional<WindowSpec> specOf(String key) {
    return Optional.ofNullable(byKey.get(key)).map(Entry::spec);
  }

  /** A copy of a key's state, if it was learned in these windows. */
  public Optional<T> of(String key, WindowSpec spec) {

    return Optional.ofNullable(byKey.get(key))
        .filter(entry -> entry.spec().equals(spec))
        .map(entry -> ByteArrays.read(entry.bytes(), Serializers.<T>named(type).reader()));
  }
}
