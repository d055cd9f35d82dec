package io.wasserwatch.job.copy;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.edge.KeyedMessage;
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
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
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
  private final SingleOutputStreamOperator<InBucket> hashed;
  private final SingleOutputStreamOperator<PairInput> met;

  /**
   * Adds the hash and its buckets.
   *
   * @param nothing has no elements, and serves as the input of a step that only hands state on
   */
  public CopyStage(DataStream<ToHash> shingles, DataStream<KeyedMessage> nothing, Steps steps) {
    this.steps = steps;
    DataStream<ToHash> all =
        steps.bounded()
            ? shingles
            : shingles.union(
                steps.buffering(
                    nothing, "rehash", "shard", edge(ToHash.class), RehashOperator::new));
    hashed = steps.add(all, "hash", "hash", edge(InBucket.class), new Hasher(steps.settings()));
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

  private static final class Hasher extends ControlledOperator<ToHash, InBucket> {
    static final OutputTag<ReplayInput> TO_REPLAYS =
        new OutputTag<>("to-stream", edge(ReplayInput.class).info());

    private static final long serialVersionUID = 1;

    Hasher(Settings settings) {
      super(settings);
    }

    @Override
    @Initializer
    public void open() throws Exception {
      super.open();
      counters.declare(CounterName.WINDOWS_HASHED, CounterName.WINDOWS_TOO_PLAIN);
    }

    @Override
    public void processElement(StreamRecord<ToHash> element) {
      ToHash message = element.getValue();
      Shingle shingle = message.shingle().get();
      CopyRule rule = rules.copies(shingle.series());
      counters.add(
          shingle.run() > 0 ? CounterName.WINDOWS_HASHED : CounterName.WINDOWS_TOO_PLAIN, 1);
      for (long key : rule.hash().keys(shingle)) {
        emit(
            new InBucket(
                Long.toString(key, Character.MAX_RADIX),
                message.time(),
                message.shingle(),
                message.expiresAt(),
                message.isQuery()),
            message.time());
      }
      if (rule.findsReplays() && message.isQuery() && shingle.isWhole()) {
        emit(
            TO_REPLAYS,
            new KeyedShingle(message.key(), message.time(), message.shingle(), false),
            message.time());
      }
    }
  }
}
