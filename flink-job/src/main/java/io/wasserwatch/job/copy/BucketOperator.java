package io.wasserwatch.job.copy;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.job.edge.KeyedMessage.InBucket;
import io.wasserwatch.job.edge.KeyedMessage.KeyedMeeting;
import io.wasserwatch.job.edge.KeyedMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.edge.KeyedMessage.Subscription;
import io.wasserwatch.job.edge.KeyedMessage.SubscriptionInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.util.OutputTag;

/**
 * For each hash bucket: keeps its shingles for the horizon or the look-back, and tells what meets.
 */
final class BucketOperator extends BufferingOperator<InBucket, PairInput> {
  static final OutputTag<SubscriptionInput> SUBSCRIPTIONS =
      new OutputTag<>("subscriptions", Serializers.edge(SubscriptionInput.class).info());
  static final OutputTag<ReplayInput> REPEATS =
      new OutputTag<>("repeats", Serializers.edge(ReplayInput.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<HashBucket> state;

  BucketOperator(Settings settings, boolean bounded) {
    super(InBucket.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.HASH_BUCKET, (bucket, time) -> {});
    counters.declare(CounterName.MATCH_QUERIES, CounterName.MATCH_CANDIDATES);
  }

  @Override
  protected long processBatch(long time, MessageBatch<InBucket> arrived) throws Exception {
    counters.add(CounterName.MATCH_QUERIES, arrived.size());
    // Windows of a duration meet only those of their own time, so their buckets need no state.
    boolean isKept = !arrived.where(one -> one.expiresAt() > time || !one.isQuery()).isEmpty();
    if (arrived.size() == 1 && !isKept) {
      return 0;
    }
    HashBucket bucket = isKept ? state.value().orElseGet(HashBucket::new) : new HashBucket();
    arrived
        .where(one -> !one.isQuery())
        .each(InBucket.class, InBucket::entry)
        .forEach(bucket::keep);
    counters.add(
        CounterName.MATCH_CANDIDATES,
        bucket.add(
            arrived.where(InBucket::isQuery).each(InBucket.class, InBucket::entry),
            time,
            rules::copies,
            new Told(time)));
    if (isKept) {
      state.updateUntil(bucket, Math.max(time, bucket.expiry()) + 1);
    }
    return 0;
  }

  private final class Told implements HashBucket.Findings {
    private final long time;

    Told(long time) {
      this.time = time;
    }

    @Override
    public void meet(Shingle follower, Shingle leader) {
      String key = follower.series().key();
      emit(new KeyedMeeting(key, time, PackedShingle.of(follower), PackedShingle.of(leader)), time);
      emit(SUBSCRIPTIONS, new Subscription(key, time, follower.stream()), time);
      emit(SUBSCRIPTIONS, new Subscription(leader.series().key(), time, follower.stream()), time);
    }

    @Override
    public void repeat(Shingle own, PastMatch match) {
      emit(REPEATS, new KeyedPastMatch(own.series().key(), time, match), time);
    }
  }
}
