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
 * Holds the uid under which earlier releases kept their hash buckets, and sends the windows in them
 * to be hashed again. The messages that waited under that uid are dropped.
 */
final class RehashOperator extends BufferingOperator<KeyedMessage, ToHash> {
  private static final long serialVersionUID = 1;

  RehashOperator(Settings settings, boolean bounded) {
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
    return 0;
  }
}
