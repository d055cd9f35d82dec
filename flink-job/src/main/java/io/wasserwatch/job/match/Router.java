package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.job.edge.KeyedMessage.KeyedRequest;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Initializer;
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
    MatchRule rule = rules.match(closed.series());
    EmbeddedWindow window = EmbeddedWindow.of(closed, rule.metric());
    String key = window.series().key();
    long time = rule.dueAt(window.closesAt());
    List<Route> routes = Routes.of(window, rule);
    counters.add(CounterName.WINDOWS_TOO_PLAIN, routes.isEmpty() ? 1 : 0);
    emit(TO_WATCH, new KeyedRequest(key, time, ComparisonRequest.of(window)), closed.closesAt());
    emit(TO_STORE, new KeyedWindow(key, time, window), closed.closesAt());
    for (Route route : routes) {
      emit(new RoutedWindow(RouteKeys.of(route.key()), time, route, window), closed.closesAt());
    }
    counters.add(CounterName.WINDOWS_ROUTED, routes.size());
  }
}
