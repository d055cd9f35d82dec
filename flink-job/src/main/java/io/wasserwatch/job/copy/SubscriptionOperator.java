package io.wasserwatch.job.copy;

import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.Subscriptions;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.InheritedCopy;
import io.wasserwatch.job.edge.KeyedMessage.KeyedShingle;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.edge.KeyedMessage.Subscription;
import io.wasserwatch.job.edge.KeyedMessage.SubscriptionInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * For each stream: keeps its {@link Subscriptions}, and sends its windows to the pairs that it is
 * in.
 */
final class SubscriptionOperator extends BufferingOperator<SubscriptionInput, PairInput> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<Subscriptions> state;

  SubscriptionOperator(Settings settings, boolean bounded) {
    super(SubscriptionInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.SUBSCRIPTIONS, (all, time) -> {});
  }

  @Override
  protected long processBatch(long time, MessageBatch<SubscriptionInput> arrived) throws Exception {
    arrived.each(InheritedCopy.class, alert -> alert).forEach(alert -> emit(alert, time));
    Set<String> receivers = new HashSet<>(arrived.each(Subscription.class, Subscription::receiver));
    Optional<Subscriptions> stored = state.value();
    if (stored.isEmpty() && receivers.isEmpty()) {
      return 0;
    }
    Subscriptions subscriptions = stored.orElseGet(Subscriptions::new);
    receivers.forEach(subscriptions::renew);
    List<PackedShingle> windows = arrived.each(KeyedShingle.class, KeyedShingle::shingle);
    windows.sort(Comparator.comparingLong(window -> window.get().last().step()));
    for (PackedShingle window : windows) {
      Series series = window.get().series();
      subscriptions.send(
          window.get(),
          (stream, isLast) ->
              emit(new KeyedShingle(series.keyOf(stream), time, window, isLast), time));
    }
    if (subscriptions.isEmpty()) {
      state.clear();
    } else if (windows.isEmpty()) {
      state.updateUntil(
          subscriptions,
          Math.max(state.expiry(), time + rules.of(Series.streamOf(key()), "").forgetAfter()));
    } else {
      state.update(subscriptions, windows.get(0).get().series(), time);
    }
    return 0;
  }
}
