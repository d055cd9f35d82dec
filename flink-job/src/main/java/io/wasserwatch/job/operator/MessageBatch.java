package io.wasserwatch.job.operator;

import io.wasserwatch.job.edge.KeyedMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The messages of one key and time, in the order of arrival. */
public final class MessageBatch<I extends KeyedMessage> {
  private final List<I> all;

  MessageBatch(List<I> all) {
    this.all = all;
  }

  List<I> all() {
    return all;
  }

  public int size() {
    return all.size();
  }

  public I first() {
    return all.get(0);
  }

  /** A part of each message of one kind. */
  public <M extends I, T> List<T> each(Class<M> kind, Function<M, T> part) {
    List<T> parts = new ArrayList<>();
    for (I message : all) {
      if (kind.isInstance(message)) {
        parts.add(part.apply(kind.cast(message)));
      }
    }
    return parts;
  }
}
