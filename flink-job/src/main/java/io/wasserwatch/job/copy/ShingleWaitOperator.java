package io.wasserwatch.job.copy;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.ToHash;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;

/**
 * Holds each shingle until it is due, which is a window after it was made. A checkpoint then stores
 * it once, and not once for each of its buckets.
 *
 * <p>Earlier releases kept their hash buckets under this step's uid. The windows in those are sent
 * to be hashed again, and the messages that waited with them are dropped.
 */
final class ShingleWaitOperator extends BufferingOperator<KeyedMessage, ToHash> {
  private static final long serialVersionUID = 1;

  ShingleWaitOperator(Settings settings, boolean bounded) {
    super(KeyedMessage.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    ExpiringState<HashBucket> state = expiringState(Serializers.HASH_BUCKET, (bucket, time) -> {});
    for (String key : keysWith(Serializers.HASH_BUCKET)) {
      setCurrentKey(key);
      for (HashBucket.Entry entry : state.value().orElseThrow().entries()) {
        ToHash message = ToHash.toKeep(entry);
        emit(message, message.time());
      }
      state.clear();
    }
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedMessage> arrived) {
    arrived.each(ToHash.class, message -> message).forEach(message -> emit(message, time));
    return 0;
  }
}
