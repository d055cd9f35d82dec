package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Radius;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The outlier chain, wired as the job wires it, with all state stored between windows. */
final class Group {
  static final long MINUTE = 60_000;

  private final OutlierRule rule;
  private final Map<String, NeighbourModel> models = new HashMap<>();
  private final Map<String, OutlierState> detectors = new HashMap<>();
  private long minute;

  final List<Alert> alerts = new ArrayList<>();

  /** Loses every sighting, as if all hashes had missed. */
  boolean blind;

  int largestKey;
  int sweeps;

  Group(Metric metric) {
    this(metric, 0);
  }

  Group(Metric metric, long acceptAfterMillis) {
    rule =
        new OutlierRule(
            new MatchRule(metric, Cells.of(metric, 64), OutlierRule.CLOSE, 0.99, 2, 0),
            8,
            0,
            24,
            acceptAfterMillis);
  }

  /** Runs for some minutes, with the window that each stream's number gives. */
  void run(int minutes, int streams, IntFunction<UnitFunction> source) {
    for (int i = 0; i < minutes; i++) {
      List<EmbeddedWindow> windows = new ArrayList<>();
      for (int stream = 0; stream < streams; stream++) {
        UnitFunction function = source.apply(stream);
        long samples = function instanceof QuantileFunction sample ? sample.count() : 100;
        Series series = new Series("s" + stream, "", WindowSpec.ofMillis(MINUTE));
        windows.add(
            EmbeddedWindow.of(
                new Window(
                    series,
                    minute,
                    new Span(minute * MINUTE, (minute + 1) * MINUTE, samples),
                    function),
                rule.metric()));
      }
      minute++;
      judge(windows);
    }
  }

  private void judge(List<EmbeddedWindow> windows) {
    Map<Long, List<EmbeddedWindow>> shards =
        windows.stream().collect(Collectors.groupingBy(w -> ApproximateSearch.shardOf(w, rule)));
    Map<String, List<NeighbourDistance>> distances =
        blind
            ? Map.of()
            : searchApproximately(
                windows.stream().collect(Collectors.groupingBy(this::firstRoute)).values());
    List<NeighbourQuery> queries = new ArrayList<>();
    for (EmbeddedWindow window : windows) {
      NeighbourModel model = models.getOrDefault(window.stream(), new NeighbourModel());
      model
          .next(window, distances.getOrDefault(window.stream(), List.of()), rule)
          .ifPresent(
              query ->
                  queries.add(
                      Reread.of(
                          query, OutlierSerializer::writeQuery, OutlierSerializer::readQuery)));
      models.put(
          window.stream(),
          Reread.of(model, OutlierSerializer::writeModel, OutlierSerializer::readModel));
    }
    List<NeighbourQuery> asked = queries.stream().filter(NeighbourQuery::needsExactSearch).toList();
    sweeps += asked.size();
    Map<String, List<QueryResult>> answers = new HashMap<>();
    for (List<EmbeddedWindow> shard :
        asked.isEmpty() ? List.<List<EmbeddedWindow>>of() : shards.values()) {
      ExactSearch.answer(
          asked,
          shard,
          rule,
          (window, answer) ->
              answers
                  .computeIfAbsent(window.stream(), name -> new ArrayList<>())
                  .add(
                      Reread.of(
                          answer, OutlierSerializer::writeResult, OutlierSerializer::readResult)));
    }
    for (NeighbourQuery query : queries) {
      String stream = query.window().stream();
      OutlierState state = detectors.getOrDefault(stream, new OutlierState());
      new OutlierDetector(state, rule, alerts::add)
          .observe(query, answers.getOrDefault(stream, List.of()));
      detectors.put(stream, Reread.of(state, OutlierSerializer::write, OutlierSerializer::read));
    }
  }

  private long firstRoute(EmbeddedWindow window) {
    return Routes.of(window, rule.routing().withRadius(new Radius(0.05, true))).stream()
        .map(Route::key)
        .findFirst()
        .orElse(ApproximateSearch.shardOf(window, rule));
  }

  private Map<String, List<NeighbourDistance>> searchApproximately(
      Collection<List<EmbeddedWindow>> shards) {
    Map<String, List<NeighbourDistance>> distances = new HashMap<>();
    BiConsumer<EmbeddedWindow, NeighbourDistance> onFound =
        (window, found) ->
            distances.computeIfAbsent(window.stream(), name -> new ArrayList<>()).add(found);
    Map<Long, List<EmbeddedWindow>> routes = new HashMap<>();
    for (List<EmbeddedWindow> cell : shards) {
      ApproximateSearch.route(
          cell,
          rule,
          (window, route) -> routes.computeIfAbsent(route, key -> new ArrayList<>()).add(window),
          onFound);
    }
    for (List<EmbeddedWindow> route : routes.values()) {
      largestKey = Math.max(largestKey, route.size());
      ApproximateSearch.search(route, minute * MINUTE, rule, onFound);
    }
    return distances;
  }
}
