package io.wasserwatch.job.operator;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.state.ValueWithTimer;
import java.io.IOException;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.apache.flink.api.common.state.ValueState;

/**
 * A value for each key that expires in event time. Flink's own time to live goes by the wall clock,
 * and does not say when it drops a value.
 */
public final class ExpiringState<V> {
  /** The namespace of its timers. */
  static final long NAMESPACE = Long.MIN_VALUE;

  private final KeyedOperator<?, ?> operator;
  private final ValueState<ValueWithTimer<V>> state;
  private final ObjLongConsumer<V> listener;

  ExpiringState(
      KeyedOperator<?, ?> operator,
      ValueState<ValueWithTimer<V>> state,
      ObjLongConsumer<V> listener) {
    this.operator = operator;
    this.state = state;
    this.listener = listener;
  }

  public Optional<V> value() throws IOException {
    return Optional.ofNullable(state.value()).map(ValueWithTimer::value);
  }

  /**
   * Stores a stream's value, which has taken its windows of this time, until {@code --forget-after}
   * has passed without another.
   */
  public void update(V value, Series series, long time) throws IOException {
    WindowSpec spec = series.spec();
    long untilNextWindow = spec.unit() == WindowSpec.Unit.TIME ? spec.slide() : 0;
    updateUntil(value, time + untilNextWindow + operator.rules.of(series).forgetAfter());
  }

  /** The time at which the value expires; the earliest of all if there is none. */
  public long expiry() throws IOException {
    ValueWithTimer<V> stored = state.value();
    return stored == null ? Long.MIN_VALUE : stored.timer();
  }

  public void updateUntil(V value, long expiry) throws IOException {
    ValueWithTimer<V> stored = state.value();
    if (stored != null) {
      operator.deleteTimer(stored.timer(), NAMESPACE);
    }
    state.update(new ValueWithTimer<>(value, expiry));
    if (!operator.bounded) {
      operator.registerTimer(expiry, NAMESPACE);
    }
  }

  public void clear() throws IOException {
    ValueWithTimer<V> stored = state.value();
    if (stored != null) {
      operator.deleteTimer(stored.timer(), NAMESPACE);
      state.clear();
    }
  }

  void onTimer(long time) throws IOException {
    if (!operator.hasInputEnded()) {
      listener.accept(state.value().value(), time);
      state.clear();
    }
  }
}
