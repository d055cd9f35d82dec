package io.wasserwatch.benchmarks.match;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.Gist;
import io.wasserwatch.detect.duplicate.Matcher;
import io.wasserwatch.detect.duplicate.Route;
import io.wasserwatch.detect.duplicate.Routes;
import io.wasserwatch.detect.duplicate.Shortlist;
import io.wasserwatch.detect.duplicate.Specimen;
import io.wasserwatch.window.Window;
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
  record Load(long route, int windows, Matcher.Effort effort) {}

  private record Entrant(Route route, Gist gist, Window window) implements Shortlist.Entrant {}

  OurMatching(Fleet fleet) {
    partners = new int[fleet.size()];
    Arrays.fill(partners, Fleet.NO_PARTNER);
    Map<Long, List<Entrant>> routes = new HashMap<>();
    for (Window window : fleet.records) {
      Specimen specimen = new Specimen(window, fleet.rule);
      Gist gist = Gist.of(specimen);
      for (Route route : Routes.of(specimen)) {
        routes
            .computeIfAbsent(route.key(), key -> new ArrayList<>())
            .add(new Entrant(route, gist, window));
      }
    }
    long slot = fleet.rule.slotOf(fleet.windows.get(0).closesAt());
    routes.forEach(
        (route, windows) ->
            loads.add(
                new Load(
                    route, windows.size(), Matcher.match(windows, slot, fleet.rule, this::note))));
  }

  private void note(Window window, Comparison found) {
    int id = Fleet.idOf(window.stream());
    int partner = Fleet.idOf(found.partner());
    partners[id] = partners[id] == Fleet.NO_PARTNER ? partner : Math.min(partner, partners[id]);
  }
}
