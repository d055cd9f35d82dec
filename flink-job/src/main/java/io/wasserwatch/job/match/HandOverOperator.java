package io.wasserwatch.job.match;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.DuplicateState;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.InheritedMatch;
import io.wasserwatch.job.edge.KeyedMessage.JoinInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Optional;

/**
 * Holds the uid under which earlier releases kept each stream's matches, and hands those to the
 * join. That is keyed by group, and only an open alert or a window names a stream's group. So the
 * windows pass through here.
 */
final class HandOverOperator extends BufferingOperator<JoinInput, JoinInput> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<DuplicateState> state;

  HandOverOperator(Settings settings, boolean bounded) {
    super(JoinInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.DUPLICATES, (gone, time) -> {});
    for (String key : keysWith(Serializers.DUPLICATES)) {
      setCurrentKey(key);
      Alert open = state.value().orElseThrow().episodes().open();
      if (open != null) {
        handOver(open.group());
      }
    }
  }

  /** A window does not wait here, since the join needs it before it is due, as a partner. */
  @Override
  protected void process(JoinInput message) throws Exception {
    if (message instanceof KeyedWindow own) {
      Series series = own.window().series();
      handOver(series.group());
      emit(new KeyedWindow(series.keyOf(series.group()), own.time(), own.window()), own.time());
    }
  }

  /** Takes the windows that waited under this uid. They may be a partner's. */
  @Override
  protected long processBatch(long time, MessageBatch<JoinInput> arrived) throws Exception {
    for (KeyedWindow window : arrived.each(KeyedWindow.class, one -> one)) {
      process(window);
    }
    return 0;
  }

  private void handOver(String group) throws Exception {
    Optional<DuplicateState> stored = state.value();
    if (stored.isPresent()) {
      long time = stored.get().lastCompared();
      SimilarityJoin.Matched matched = new SimilarityJoin.Matched(stored.get(), state.expiry());
      emit(
          new InheritedMatch(Series.keyLike(key(), group), time, Series.streamOf(key()), matched),
          time);
      state.clear();
    }
  }
}
