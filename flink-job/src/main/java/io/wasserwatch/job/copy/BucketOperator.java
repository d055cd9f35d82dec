package io.wasserwatch.job.copy;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.BucketExpiry;
import io.wasserwatch.job.edge.KeyedMessage.BucketInput;
import io.wasserwatch.job.edge.KeyedMessage.InAllBuckets;
import io.wasserwatch.job.edge.KeyedMessage.InBucket;
import io.wasserwatch.job.edge.KeyedMessage.KeyedMeeting;
import io.wasserwatch.job.edge.KeyedMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.edge.KeyedMessage.Subscription;
import io.wasserwatch.job.edge.KeyedMessage.SubscriptionInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.util.OutputTag;

/**
 * For each hash bucket: keeps its shingles for the horizon or the look-back, and tells what meets.
 */
final class BucketOperator extends BufferingOperator<BucketInput, PairInput> {
  static final OutputTag<SubscriptionInput> SUBSCRIPTIONS =
      new OutputTag<>("subscriptions", Serializers.edge(SubscriptionInput.class).info());
  static final OutputTag<ReplayInput> REPEATS =
      new OutputTag<>("repeats", Serializers.edge(ReplayInput.class).info());

  private static final long serialVersionUID = 1;

  /** Buckets expire at multiples of this many milliseconds. */
  private static final long EXPIRY_STEP = 10_000;

  private transient ValueState<ValueWithTimer<HashBucket>> state;

  BucketOperator(Settings settings, boolean bounded) {
    super(BucketInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = state(Serializers.HASH_BUCKET);
    counters.declare(CounterName.MATCH_QUERIES, CounterName.MATCH_CANDIDATES);
  }

  @Override
  protected long processBatch(long time, MessageBatch<BucketInput> arrived) throws Exception {
    if (arrived.first() instanceof InAllBuckets) {
      List<HashBucket.Hashed> all = arrived.each(InAllBuckets.class, InAllBuckets::hashed);
      counters.add(
          CounterName.MATCH_QUERIES, all.stream().mapToInt(one -> one.keys().size()).sum());
      counters.add(
          CounterName.MATCH_CANDIDATES, HashBucket.fillOnce(all, rules::copies, new Told(time)));
      return 0;
    }
    List<InBucket> shingles = arrived.each(InBucket.class, one -> one);
    counters.add(CounterName.MATCH_QUERIES, shingles.size());
    // Windows of a duration meet only those of their own time, so their buckets need no state.
    boolean isKept = shingles.size() < arrived.size();
    for (InBucket one : shingles) {
      isKept |= one.entry().expiresAt() > time || !one.isQuery();
    }
    if (isKept) {
      fillKept(time, shingles);
    } else if (shingles.size() > 1) {
      fill(new HashBucket(), time, shingles);
    }
    return 0;
  }

  /**
   * Most buckets are used once, and a timer for each would cost RocksDB more than the bucket does.
   * So a bucket sends itself a message, which shares a timer with the others of its key group.
   */
  private void fillKept(long time, List<InBucket> shingles) throws Exception {
    ValueWithTimer<HashBucket> stored = state.value();
    if (shingles.isEmpty()) {
      if (stored != null && stored.timer() <= time) {
        state.clear();
      }
      return;
    }
    HashBucket bucket = stored == null ? new HashBucket() : stored.value();
    fill(bucket, time, shingles);
    long expiry = (Math.floorDiv(Math.max(time, bucket.expiry()), EXPIRY_STEP) + 1) * EXPIRY_STEP;
    state.update(new ValueWithTimer<>(bucket, expiry));
    if (!bounded && (stored == null || stored.timer() != expiry)) {
      process(new BucketExpiry(key(), expiry));
    }
  }

  private void fill(HashBucket bucket, long time, List<InBucket> shingles) {
    List<HashBucket.Entry> queries = new ArrayList<>(shingles.size());
    for (InBucket one : shingles) {
      if (one.isQuery()) {
        queries.add(one.entry());
      } else {
        bucket.keep(one.entry());
      }
    }
    counters.add(
        CounterName.MATCH_CANDIDATES, bucket.add(queries, time, rules::copies, new Told(time)));
  }

  private final class Told implements HashBucket.Findings {
    private final long time;

    /** Two shingles often share several buckets. */
    private final Set<KeyedMeeting> told = new HashSet<>();

    Told(long time) {
      this.time = time;
    }

    @Override
    public void meet(PackedShingle follower, PackedShingle leader) {
      Series own = follower.get().series();
      KeyedMeeting meeting = new KeyedMeeting(own.key(), time, follower, leader);
      if (told.add(meeting)) {
        emit(meeting, time);
        emit(SUBSCRIPTIONS, new Subscription(own.key(), time, own.stream()), time);
        emit(
            SUBSCRIPTIONS, new Subscription(leader.get().series().key(), time, own.stream()), time);
      }
    }

    @Override
    public void repeat(Shingle own, PastMatch match) {
      emit(REPEATS, new KeyedPastMatch(own.series().key(), time, match), time);
    }
  }
}
