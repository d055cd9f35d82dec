package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.join.Comparison;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the job does with one slot's windows, without Flink: route them, and match each route. */
final class OurMatching {
  /** For each id, its partner's, or {@link Fleet#NO_PARTNER}. */
  final int[] partners;

  final List<Load> loads = new ArrayList<>();

  /** The work under one route. */
  record Load(long route, int windows, SimilarityJoin.Effort effort) {}

  OurMatching(Fleet fleet, MatchRule rule) {
    partners = new int[fleet.size()];
    Arrays.fill(partners, Fleet.NO_PARTNER);
    Map<Route, List<EmbeddedWindow>> routes = new HashMap<>();
    for (Window record : fleet.records) {
      EmbeddedWindow window = EmbeddedWindow.of(record, rule.metric());
      for (Route route : Routes.of(window, rule)) {
        routes.computeIfAbsent(route, key -> new ArrayList<>()).add(window);
      }
    }
    long slot = rule.slotOf(fleet.windows.get(0).closesAt());
    routes.forEach(
        (route, windows) ->
            loads.add(
                new Load(
                    route.key(),
                    windows.size(),
                    SimilarityJoin.run(windows, route, slot, rule, this::note))));
  }

  private void note(EmbeddedWindow window, Comparison found) {
    int id = Fleet.idOf(window.stream());
    int partner = Fleet.idOf(found.partner());
    partners[id] = partners[id] == Fleet.NO_PARTNER ? partner : Math.min(partner, partners[id]);
  }
}
