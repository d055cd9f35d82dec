package io.wasserwatch.job.match;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * The exact join, and the steps that turn its results into near-duplicate alerts under a fixed
 * radius.
 */
public final class MatchStage {
  private MatchStage() {}

  /** The open alerts of streams that have no fixed radius any more. */
  public static DataStream<KeyedMessage.SubscriptionInput> handedOn(
      SingleOutputStreamOperator<Alert> nearDuplicates) {
    return nearDuplicates.getSideOutput(DuplicateOperator.HANDED_ON);
  }

  public static SingleOutputStreamOperator<Alert> nearDuplicates(
      DataStream<Window> windows, Steps steps) {
    SingleOutputStreamOperator<RoutedWindow> routed =
        steps.add(
            windows, "embed", "route", edge(RoutedWindow.class), new Router(steps.settings()));
    SingleOutputStreamOperator<WatchInput> joined =
        steps.buffering(routed, "join", "match", edge(WatchInput.class), JoinOperator::new);
    SingleOutputStreamOperator<DuplicateInput> watched =
        steps.buffering(
            joined.union(routed.getSideOutput(Router.TO_WATCH)),
            "watch",
            "follow",
            edge(DuplicateInput.class),
            WatchOperator::new);
    DataStream<StoreInput> toStore =
        routed.getSideOutput(Router.TO_STORE).union(watched.getSideOutput(WatchOperator.FETCHES));
    DataStream<DuplicateInput> fetched =
        steps.buffering(
            toStore,
            "window store",
            "measure",
            edge(DuplicateInput.class),
            WindowStoreOperator::new);
    return steps.buffering(
        watched.union(fetched),
        "near-duplicates",
        "confirm",
        Serializers.ALERT,
        DuplicateOperator::new);
  }
}
