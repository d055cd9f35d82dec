package io.wasserwatch.job.match;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.join.Comparison;
import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.DuplicateDetector;
import io.wasserwatch.detect.join.DuplicateState;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedComparison;
import io.wasserwatch.job.edge.KeyedMessage.KeyedRequest;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.util.OutputTag;

/**
 * For each stream: measures the fetched windows, and turns its comparisons into near-duplicate
 * alerts.
 */
final class DuplicateOperator extends BufferingOperator<DuplicateInput, Alert> {
  static final OutputTag<KeyedMessage.SubscriptionInput> HANDED_ON =
      new OutputTag<>("handed-on", Serializers.edge(KeyedMessage.SubscriptionInput.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<DuplicateState> state;
  private transient Consumer<Alert> alerts;

  DuplicateOperator(Settings settings, boolean bounded) {
    super(DuplicateInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = alertsTo(output);
    state = expiringState(Serializers.DUPLICATES, (gone, time) -> gone.expire(time, alerts));
    endUnwatched();
  }

  private void endUnwatched() throws Exception {
    forStreams(
        Serializers.DUPLICATES,
        any -> true,
        () -> {
          DuplicateState stored = state.value().orElseThrow();
          Alert open = stored.episodes().open();
          if (open != null && !isMatched(open.stream(), open.group())) {
            handOnOrEnd(stored, open);
            state.clear();
          }
        });
  }

  /** Under {@code --radius auto} the alert goes on among the pairs that the hash has found. */
  private void handOnOrEnd(DuplicateState stored, Alert open) {
    StreamRules own = rules.of(open.stream(), open.group());
    if (!own.followsCopies() || !own.leadsTo(key(), open.stream())) {
      stored.abandon("the stream's --window or --detect has changed", alerts);
      return;
    }
    long time = stored.lastCompared();
    emit(HANDED_ON, new KeyedMessage.InheritedCopy(key(), time, stored.episodes()), time);
    for (String sender : List.of(key(), Series.keyLike(key(), requireNonNull(open.match())))) {
      emit(HANDED_ON, new KeyedMessage.Subscription(sender, time, open.stream()), time);
    }
  }

  /** The silence of either stream ends a pair's alert. */
  @Override
  protected void onCommand(Command command) throws Exception {
    Predicate<String> streams = command.streams();
    forStreams(
        Serializers.DUPLICATES,
        any -> true,
        () -> {
          Episodes episodes = state.value().orElseThrow().episodes();
          Alert open = episodes.open();
          if (open != null
              && (streams.test(open.stream()) || streams.test(requireNonNull(open.match())))
              && command.end(episodes, watermark(), alerts)) {
            state.clear();
          }
        });
    endUnwatched();
  }

  @Override
  protected long processBatch(long time, MessageBatch<DuplicateInput> arrived) throws Exception {

    List<ComparisonRequest> requests = arrived.each(KeyedRequest.class, KeyedRequest::request);
    requests.sort(Comparator.comparingLong(ComparisonRequest::step));
    Series series = requests.isEmpty() ? null : requests.get(0).series();
    if (series == null || !isMatched(series.stream(), series.group())) {
      return 0;
    }
    long forgetAfter = bounded ? Long.MAX_VALUE : rules.of(series).forgetAfter();
    DuplicateDetector detector =
        new DuplicateDetector(
            state.value().orElseGet(DuplicateState::new), rules.match(series), forgetAfter, alerts);
    Map<Long, List<Comparison>> proposals =
        arrived.each(KeyedComparison.class, KeyedComparison::comparison).stream()
            .collect(Collectors.groupingBy(Comparison::step));
    Map<String, List<EmbeddedWindow>> fetched =
        arrived.windows().stream().collect(Collectors.groupingBy(EmbeddedWindow::stream));
    for (ComparisonRequest request : requests) {
      detector.observe(
          request,
          request.measure(
              proposals.getOrDefault(request.step(), List.of()), fetched, detector.rule()));
    }
    state.update(detector.state(), series, time);
    return 0;
  }

  /** Whether windows still come under the current key. After a restore they may not. */
  private boolean isMatched(String stream, String group) {
    StreamRules own = rules.of(stream, group);
    return own.joins() && own.leadsTo(key(), stream);
  }
}
