package io.wasserwatch.job.duplicate;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.duplicate.Gist;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.detect.duplicate.Route;
import io.wasserwatch.detect.duplicate.Routes;
import io.wasserwatch.detect.duplicate.Specimen;
import io.wasserwatch.job.edge.MatchMessage.FollowInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.RoutedWindow;
import io.wasserwatch.job.edge.SerializedWindow;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.ConfiguredFunction;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Sends each window to its routes, and to the steps that hold its own stream. */
final class Router extends ConfiguredFunction<Window, RoutedWindow> {
  static final OutputTag<FollowInput> TO_FOLLOW =
      new OutputTag<>("to-follow", Serializers.edge(FollowInput.class).info());
  static final OutputTag<KeyedWindow> TO_MEASURE =
      new OutputTag<>("to-measure", Serializers.edge(KeyedWindow.class).info());

  private static final long serialVersionUID = 1;

  private transient OperatorMetrics counters;

  Router(Settings settings) {
    super(settings);
  }

  @Override
  @Initializer
  public void open(OpenContext context) {
    super.open(context);
    counters = new OperatorMetrics(getRuntimeContext().getMetricGroup());
    counters.declare(CounterName.WINDOWS_ROUTED, CounterName.WINDOWS_TOO_PLAIN);
  }

  @Override
  public void processElement(Window window, Context context, Collector<RoutedWindow> routed) {
    StreamRules own = rules.of(window.series());
    if (!own.detects(Alert.Type.NEAR_DUPLICATE)) {
      return;
    }
    MatchRule rule = own.match(window.series());
    long time = rule.dueAt(window);
    Specimen specimen = new Specimen(window, rule);
    List<Route> routes = Routes.of(specimen);
    Gist gist = Gist.of(specimen);
    SerializedWindow packed = SerializedWindow.of(window);
    for (Route route : routes) {
      routed.collect(new RoutedWindow(RouteKeys.of(route.key()), time, route, gist, packed));
    }
    counters.add(CounterName.WINDOWS_ROUTED, routes.size());
    counters.add(CounterName.WINDOWS_TOO_PLAIN, routes.isEmpty() ? 1 : 0);
    KeyedWindow keyed = new KeyedWindow(window.series().key(), time, packed);
    context.output(TO_FOLLOW, keyed);
    context.output(TO_MEASURE, keyed);
  }
}
