package io.wasserwatch.job.operator;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.option.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The messages of one key and time, in the order of arrival. */
public final class MessageBatch<I extends KeyedMessage> {
  private final List<I> all;
  private final Rules rules;

  MessageBatch(List<I> all, Rules rules) {
    this.all = all;
    this.rules = rules;
  }

  List<I> all() {
    return all;
  }

  public int size() {
    return all.size();
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  public I first() {
    return all.get(0);
  }

  public MessageBatch<I> where(Predicate<I> test) {
    return new MessageBatch<>(all.stream().filter(test).toList(), rules);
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

  /**
   * The windows. After a restore under another metric, those that it cannot measure are left out.
   */
  public List<EmbeddedWindow> windows() {
    List<EmbeddedWindow> windows = new ArrayList<>(all.size());
    for (I message : all) {
      EmbeddedWindow window =
          message instanceof KeyedMessage.WithWindow with
              ? with.window().under(rules.match(with.window().series()).metric())
              : null;
      if (window != null) {
        windows.add(window);
      }
    }
    return windows;
  }

  /** For how long the windows may still be within a later one's horizon. */
  public long retention() {
    for (I message : all) {
      if (message instanceof KeyedMessage.WithWindow with) {
        return rules.match(with.window().series()).reach();
      }
    }
    return 0;
  }
}
