package io.wasserwatch.job.match;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.ExactSearchInput;
import io.wasserwatch.job.edge.KeyedMessage.NeighbourInput;
import io.wasserwatch.job.edge.KeyedMessage.OutlierInput;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * The similarity join, and the steps that turn its results into near-duplicate and outlier alerts.
 */
public final class MatchStage {
  private final Settings settings;
  private final boolean bounded;
  private final SingleOutputStreamOperator<RoutedWindow> routed;
  private final SingleOutputStreamOperator<WatchInput> joined;

  public MatchStage(DataStream<Window> windows, Settings settings, boolean bounded) {
    this.settings = settings;
    this.bounded = bounded;
    routed =
        windows
            .process(new Router(settings), edge(RoutedWindow.class).info())
            .name("embed")
            .uid("route");
    joined =
        new JoinOperator(settings, bounded).addTo(routed, "join", "match", edge(WatchInput.class));
  }

  public DataStream<Alert> nearDuplicates() {
    SingleOutputStreamOperator<DuplicateInput> watched =
        new WatchOperator(settings, bounded)
            .addTo(
                joined.union(routed.getSideOutput(Router.TO_WATCH)),
                "watch",
                "follow",
                edge(DuplicateInput.class));
    DataStream<StoreInput> toStore =
        routed.getSideOutput(Router.TO_STORE).union(watched.getSideOutput(WatchOperator.FETCHES));
    DataStream<DuplicateInput> fetched =
        new WindowStoreOperator(settings, bounded)
            .addTo(toStore, "window store", "measure", edge(DuplicateInput.class));
    return new DuplicateOperator(settings, bounded)
        .addTo(watched.union(fetched), "near-duplicates", "confirm", Serializers.ALERT);
  }

  public DataStream<Alert> outliers() {
    DataStream<NeighbourInput> neighbours =
        new CoarseSearchOperator(settings, bounded)
            .addTo(
                joined.getSideOutput(JoinOperator.TO_COARSE_ROUTES),
                "coarse search",
                "scout",
                edge(NeighbourInput.class))
            .union(
                joined.getSideOutput(JoinOperator.TO_NEIGHBOURS),
                routed.getSideOutput(Router.TO_NEIGHBOURS));
    SingleOutputStreamOperator<OutlierInput> queries =
        new NeighbourOperator(settings, bounded)
            .addTo(neighbours, "neighbours", "company", edge(OutlierInput.class));
    DataStream<ExactSearchInput> toShards =
        routed
            .getSideOutput(Router.TO_SHARDS)
            .union(queries.getSideOutput(NeighbourOperator.TO_SHARDS));
    DataStream<OutlierInput> results =
        new ExactSearchOperator(settings, bounded)
            .addTo(toShards, "exact search", "sweep", edge(OutlierInput.class));
    return new OutlierOperator(settings, bounded)
        .addTo(queries.union(results), "outliers", "outliers", Serializers.ALERT);
  }
}
