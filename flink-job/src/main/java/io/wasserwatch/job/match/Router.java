package io.wasserwatch.job.match;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.detect.peer.ApproximateSearch;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.job.edge.KeyedMessage.ExactSearchInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedRequest;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.NeighbourInput;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** Embeds each window, and sends it to its routes and to the steps that are keyed by its stream. */
final class Router extends ControlledOperator<Window, RoutedWindow> {
  static final OutputTag<WatchInput> TO_WATCH =
      new OutputTag<>("to-watch", Serializers.edge(WatchInput.class).info());
  static final OutputTag<StoreInput> TO_STORE =
      new OutputTag<>("to-store", Serializers.edge(StoreInput.class).info());
  static final OutputTag<NeighbourInput> TO_NEIGHBOURS =
      new OutputTag<>("to-neighbours", Serializers.edge(NeighbourInput.class).info());
  static final OutputTag<ExactSearchInput> TO_SHARDS =
      new OutputTag<>("to-shards", Serializers.edge(ExactSearchInput.class).info());

  private static final long serialVersionUID = 1;

  Router(Settings settings) {
    super(settings);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    counters.declare(CounterName.WINDOWS_ROUTED, CounterName.WINDOWS_TOO_PLAIN);
  }

  @Override
  public void processElement(StreamRecord<Window> element) {
    Window closed = element.getValue();
    StreamRules own = rules.of(closed.series());
    MatchRule rule = own.match(closed.series());
    EmbeddedWindow window = EmbeddedWindow.of(closed, rule.metric());
    String key = window.series().key();
    long time = rule.dueAt(window.closesAt());
    List<Route> routes = Routes.of(window, rule);
    if (own.joins()) {
      counters.add(CounterName.WINDOWS_TOO_PLAIN, routes.isEmpty() ? 1 : 0);
      emit(TO_WATCH, new KeyedRequest(key, time, ComparisonRequest.of(window)), closed.closesAt());
      emit(TO_STORE, new KeyedWindow(key, time, window), closed.closesAt());
    } else {
      routes = routes.subList(0, Math.min(1, routes.size()));
    }
    boolean wantsNeighbour = own.detects(Alert.Type.OUTLIER) && closed.isWhole();
    if (wantsNeighbour) {
      long shard = ApproximateSearch.shardOf(window, own.outlier(window.series()));
      emit(TO_NEIGHBOURS, new KeyedWindow(key, time, window), closed.closesAt());
      emit(TO_SHARDS, new KeyedWindow(Long.toHexString(shard), time, window), closed.closesAt());

      if (rule.reach() > 0) {
        // The coarse search needs the later slots within the horizon too, so it must not wait for
        // the join.
        emit(
            new RoutedWindow(
                JoinOperator.NEIGHBOURS_ONLY + Long.toHexString(shard),
                time - rule.reach(),
                Route.unbounded(shard),
                true,
                window),
            closed.closesAt());
        wantsNeighbour = false;
        routes = own.joins() ? routes : List.of();
      } else if (routes.isEmpty()) {
        routes = List.of(Route.unbounded(shard));
      }
    }
    for (int i = 0; i < routes.size(); i++) {
      Route route = routes.get(i);
      emit(
          new RoutedWindow(
              RouteKeys.of(route.key()), time, route, wantsNeighbour && i == 0, window),
          closed.closesAt());
    }
    counters.add(CounterName.WINDOWS_ROUTED, routes.size());
  }
}
