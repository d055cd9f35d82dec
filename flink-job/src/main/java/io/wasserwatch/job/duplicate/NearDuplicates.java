package io.wasserwatch.job.duplicate;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.edge.MatchMessage.ConfirmInput;
import io.wasserwatch.job.edge.MatchMessage.FollowInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.RoutedWindow;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The steps that find near-duplicates: route, match, follow, measure and confirm. */
public final class NearDuplicates {
  private NearDuplicates() {}

  public static DataStream<Alert> alerts(
      DataStream<Window> windows, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<RoutedWindow> routed =
        windows
            .process(new Router(settings), Serializers.edge(RoutedWindow.class).info())
            .name("route")
            .uid("route");
    DataStream<FollowInput> proposals =
        new MatchOperator(settings, bounded)
            .addTo(routed, "match", Serializers.edge(FollowInput.class));
    SingleOutputStreamOperator<ConfirmInput> rounds =
        new FollowOperator(settings, bounded)
            .addTo(
                routed.getSideOutput(Router.TO_FOLLOW).union(proposals),
                "follow",
                Serializers.edge(ConfirmInput.class));
    DataStream<KeyedWindow> toMeasure =
        routed
            .getSideOutput(Router.TO_MEASURE)
            .union(rounds.getSideOutput(FollowOperator.TO_PARTNERS));
    DataStream<ConfirmInput> measured =
        new MeasureOperator(settings, bounded)
            .addTo(toMeasure, "measure", Serializers.edge(ConfirmInput.class));
    return new ConfirmOperator(settings, bounded)
        .addTo(rounds.union(measured), "confirm", Serializers.ALERT);
  }
}
