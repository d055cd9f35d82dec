package io.wasserwatch.job.copy;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.BucketInput;
import io.wasserwatch.job.edge.KeyedMessage.InBucket;
import io.wasserwatch.job.edge.KeyedMessage.KeyedShingle;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.edge.KeyedMessage.SubscriptionInput;
import io.wasserwatch.job.edge.KeyedMessage.ToHash;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * The search for copies. Each shingle goes to its hash buckets. A bucket tells two streams that
 * they have met, and from then on both send their windows to the pair. It tells a stream of the
 * older windows that it repeats.
 */
public final class CopyStage {
  private final Steps steps;
  private final SingleOutputStreamOperator<BucketInput> hashed;
  private final SingleOutputStreamOperator<PairInput> met;

  /** Adds the hash and its buckets. */
  public CopyStage(DataStream<ToHash> shingles, Steps steps) {
    this.steps = steps;
    DataStream<ToHash> due =
        steps.bounded()
            ? shingles
            : steps.buffering(
                shingles, "shingles", "shard", edge(ToHash.class), ShingleWaitOperator::new);
    hashed = steps.add(due, "hash", "hash", edge(BucketInput.class), new Hasher(steps));
    met =
        steps.buffering(
            hashed, "hash buckets", "buckets", edge(PairInput.class), BucketOperator::new);
  }

  /**
   * Adds the steps that follow pairs.
   *
   * @param windows each stream's whole windows, and the open alerts that the exact join hands on
   */
  public DataStream<Alert> nearDuplicates(DataStream<SubscriptionInput> windows) {
    DataStream<PairInput> sent =
        steps.buffering(
            windows.union(met.getSideOutput(BucketOperator.SUBSCRIPTIONS)),
            "subscriptions",
            "subscriptions",
            edge(PairInput.class),
            SubscriptionOperator::new);
    return steps.buffering(sent.union(met), "pairs", "pairs", Serializers.ALERT, PairOperator::new);
  }

  /** Adds the step that turns repeats into alerts. It also takes state that a restore hands on. */
  public DataStream<Alert> replays(DataStream<ReplayInput> inherited) {
    return steps.buffering(
        met.getSideOutput(BucketOperator.REPEATS)
            .union(hashed.getSideOutput(Hasher.TO_REPLAYS), inherited),
        "replays",
        "replays",
        Serializers.ALERT,
        ReplayOperator::new);
  }

  private static final class Hasher extends ControlledOperator<ToHash, BucketInput> {
    static final OutputTag<ReplayInput> TO_REPLAYS =
        new OutputTag<>("to-stream", edge(ReplayInput.class).info());

    private static final long serialVersionUID = 1;

    private final boolean bounded;
    private transient boolean goesByTime;

    Hasher(Steps steps) {
      super(steps.settings());
      bounded = steps.bounded();
    }

    /**
     * Whether a shingle that is not kept travels once, to the subtask of its time. Spreading it
     * over its buckets gains nothing with one subtask, or in batch mode, which works on many times
     * at once. A stream whose windows are kept for replays must still meet the others.
     */
    private boolean mayGoByTime() {
      return (bounded || getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks() == 1)
          && !rules.any(own -> own.detects(Alert.Type.REPLAY));
    }

    @Override
    @Initializer
    public void open() throws Exception {
      super.open();
      counters.declare(CounterName.WINDOWS_HASHED, CounterName.WINDOWS_TOO_PLAIN);
      goesByTime = mayGoByTime();
    }

    @Override
    protected void onCommand(Command command) {
      goesByTime = mayGoByTime();
    }

    @Override
    public void processElement(StreamRecord<ToHash> element) {
      ToHash message = element.getValue();
      Shingle shingle = message.shingle().get();
      CopyRule rule = rules.copies(shingle.series());
      counters.add(
          shingle.run() > 0 ? CounterName.WINDOWS_HASHED : CounterName.WINDOWS_TOO_PLAIN, 1);
      List<Long> keys = rule.hash().keys(shingle);
      long time = message.time();
      if (goesByTime && message.isQuery() && message.expiresAt() == time && !keys.isEmpty()) {
        String key = keyOf(Seeds.mix(time, shingle.series().group()));
        emit(
            new KeyedMessage.InAllBuckets(
                key, time, new HashBucket.Hashed(message.shingle(), keys)),
            time);
      } else {
        HashBucket.Entry entry = new HashBucket.Entry(message.shingle(), message.expiresAt());
        keys.forEach(key -> emit(new InBucket(keyOf(key), time, entry, message.isQuery()), time));
      }
      if (rule.findsReplays() && message.isQuery() && shingle.isWhole()) {
        emit(
            TO_REPLAYS,
            new KeyedShingle(message.key(), message.time(), message.shingle(), false),
            time);
      }
    }

    private static String keyOf(long hash) {
      return Long.toString(hash, Character.MAX_RADIX);
    }
  }
}
