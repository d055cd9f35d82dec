package io.wasserwatch.job.match;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.DuplicateState;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.InheritedMatch;
import io.wasserwatch.job.edge.KeyedMessage.JoinInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.SubscriptionInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.util.OutputTag;

/**
 * For each group: joins its windows, and raises the alerts of the streams within a fixed radius of
 * another.
 */
final class JoinOperator extends BufferingOperator<JoinInput, Alert>
    implements SimilarityJoin.StreamSettings {
  static final OutputTag<SubscriptionInput> HANDED_ON =
      new OutputTag<>("handed-on", Serializers.edge(SubscriptionInput.class).info());

  private static final long serialVersionUID = 1;

  /** Longer than any input, and still safe to add to a time. */
  private static final long NEVER = Long.MAX_VALUE / 2;

  private transient ExpiringState<SimilarityJoin> state;
  private transient Consumer<Alert> alerts;

  JoinOperator(Settings settings, boolean bounded) {
    super(JoinInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    counters.declare(
        CounterName.WINDOWS_ROUTED,
        CounterName.WINDOWS_TOO_PLAIN,
        CounterName.MATCH_QUERIES,
        CounterName.MATCH_CANDIDATES);
    alerts = alertsTo(output);
    state = expiringState(Serializers.MATCHES, (gone, time) -> gone.forget(time, alerts));
    dropStreams(this::leaves);
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    dropStreams(
        stream -> command.endPair(stream.episodes(), watermark(), alerts) || leaves(stream));
  }

  private void dropStreams(Predicate<DuplicateState> test) throws Exception {
    for (String key : keysWith(Serializers.MATCHES)) {
      setCurrentKey(key);
      SimilarityJoin join = state.value().orElseThrow();
      join.streams().values().removeIf(matched -> test.test(matched.state()));
      store(join);
    }
  }

  /**
   * Lets go of an open alert whose stream's windows come here no more under the present options.
   * Under {@code --radius auto} it goes on among the pairs that the hash has found.
   */
  private boolean leaves(DuplicateState stream) {
    Alert open = stream.episodes().open();
    if (open == null) {
      return false;
    }
    StreamRules own = rules.of(open.stream(), open.group());
    String key = Series.keyLike(key(), open.stream());
    long time = stream.lastCompared();
    if (!own.detects(Alert.Type.NEAR_DUPLICATE) || !own.leadsTo(key, open.stream())) {
      stream.episodes().expire(time, "the stream's --window or --detect has changed", alerts);
      return true;
    } else if (own.followsCopies()) {
      emit(HANDED_ON, new KeyedMessage.InheritedCopy(key, time, stream.episodes()), time);
      for (String sender : List.of(key, Series.keyLike(key, requireNonNull(open.match())))) {
        emit(HANDED_ON, new KeyedMessage.Subscription(sender, time, open.stream()), time);
      }
    }
    return own.followsCopies();
  }

  @Override
  protected long processBatch(long time, MessageBatch<JoinInput> arrived) throws Exception {
    SimilarityJoin join = state.value().orElseGet(SimilarityJoin::new);
    for (InheritedMatch inherited : arrived.each(InheritedMatch.class, one -> one)) {
      if (!leaves(inherited.matched().state())) {
        join.streams().put(inherited.stream(), inherited.matched());
      }
    }
    if (!hasInputEnded()) {
      join.forget(time - 1, alerts);
    }
    long retention = 0;
    for (Map.Entry<List<Object>, List<Window>> kind : byKind(arrived).entrySet()) {
      MatchRule rule = rule(kind.getValue().get(0).series());
      List<Window> around = requireNonNull(byKind(around(time, arrived, rule)).get(kind.getKey()));
      SimilarityJoin.Effort effort = join.observe(time, around, this, alerts);
      counters.add(CounterName.WINDOWS_ROUTED, effort.windows());
      counters.add(CounterName.WINDOWS_TOO_PLAIN, effort.tooPlain());
      counters.add(CounterName.MATCH_QUERIES, effort.windows() - effort.tooPlain());
      counters.add(CounterName.MATCH_CANDIDATES, effort.measured());
      retention = Math.max(retention, rule.reach());
    }
    store(join);
    return retention;
  }

  /** After a restore under other options, a window that waited may be left out. */
  private Map<List<Object>, List<Window>> byKind(MessageBatch<JoinInput> batch) {
    return batch.each(KeyedWindow.class, KeyedWindow::window).stream()
        .filter(
            one ->
                rules.of(one.series()).joins()
                    && rule(one.series()).metric().canMeasure(one.function()))
        .collect(
            Collectors.groupingBy(one -> SimilarityJoin.kindOf(one.series(), rule(one.series()))));
  }

  private void store(SimilarityJoin join) throws Exception {
    OptionalLong expiry =
        join.streams().values().stream().mapToLong(SimilarityJoin.Matched::expiry).max();
    if (expiry.isPresent()) {
      state.updateUntil(join, expiry.getAsLong());
    } else {
      state.clear();
    }
  }

  @Override
  public MatchRule rule(Series series) {
    return rules.match(series);
  }

  @Override
  public long forgetAfter(Series series) {
    return bounded ? NEVER : rules.of(series).forgetAfter();
  }
}
