package io.wasserwatch.job.replay;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.ReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.List;

/**
 * For each hash bucket: keeps its windows for the look-back, and tells each new one's stream of the
 * earlier ones.
 */
final class BucketOperator extends BufferingOperator<KeyedReplayWindow, ReplayInput> {
  private static final long serialVersionUID = 1;

  private static final Comparator<ReplayWindow> IN_TIME =
      Comparator.comparingLong((ReplayWindow window) -> window.fingerprint().span().end())
          .thenComparing(window -> window.series().stream())
          .thenComparingLong(window -> window.fingerprint().step());

  private transient ExpiringState<HashBucket> state;

  BucketOperator(Settings settings, boolean bounded) {
    super(KeyedReplayWindow.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.HASH_BUCKET, (bucket, time) -> {});
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedReplayWindow> arrived) throws Exception {

    List<ReplayWindow> windows = arrived.each(KeyedReplayWindow.class, KeyedReplayWindow::window);
    if (windows.isEmpty()) {
      return 0;
    }
    windows.sort(IN_TIME);
    HashBucket bucket = state.value().orElseGet(HashBucket::new);
    long expiry = state.expiry();
    for (ReplayWindow window : windows) {
      for (PastMatch match :
          bucket.add(window, rules.of(window.series()).replay(window.series()))) {
        emit(new KeyedPastMatch(window.series().key(), time, match), time);
      }
      expiry = Math.max(expiry, time + window.lifetime() + 1);
    }
    state.updateUntil(bucket, expiry);
    return 0;
  }
}
