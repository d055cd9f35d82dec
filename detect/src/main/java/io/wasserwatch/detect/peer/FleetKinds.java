package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.window.Series;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The kinds that a fleet has at the end of some windows, as the job would have found them.
 *
 * @param kinds the largest first, each in the order of its names
 * @param alone the streams without peers
 */
public record FleetKinds(List<List<Fit>> kinds, int alone) {
  /** A stream's values are those of its kind's median member times the gain, plus the offset. */
  public record Fit(Series series, double gain, double offset) {}

  /** Takes whole windows, in any order. */
  public static FleetKinds of(List<PeerWindow> windows, Function<Series, DriftRule> rules)
      throws Exception {
    Map<Series, String> keys = new HashMap<>();
    Map<String, List<PeerWindow>> byKey =
        windows.stream()
            .sorted(Comparator.comparingLong(window -> window.span().end()))
            .collect(
                Collectors.groupingBy(
                    window ->
                        keys.computeIfAbsent(
                            window.series(),
                            one -> PeerWindow.keyOf(one, rules.apply(one).metric()))));
    List<List<Fit>> kinds = new ArrayList<>();
    for (List<PeerWindow> ofKey : byKey.values()) {
      kinds.addAll(kindsOf(ofKey, rules));
    }
    kinds.sort(
        Comparator.<List<Fit>>comparingInt(kind -> -kind.size())
            .thenComparing(kind -> kind.get(0).series().stream()));
    Set<String> alone =
        keys.keySet().stream().map(Series::stream).collect(Collectors.toCollection(HashSet::new));
    kinds.forEach(kind -> kind.forEach(fit -> alone.remove(fit.series().stream())));
    return new FleetKinds(kinds, alone.size());
  }

  private static List<List<Fit>> kindsOf(
      List<PeerWindow> windows, Function<Series, DriftRule> rules) throws Exception {
    Map<String, PeerMember> members = new TreeMap<>();
    PeerState state = new PeerState();
    PeerDetector detector =
        new PeerDetector(state, PeerDetector.Members.in(members), rules, alert -> {});
    int from = 0;
    while (from < windows.size()) {
      long end =
          windows.get(from).span().end() + state.roundMillis(windows.get(from).series().spec());
      int to = from;
      while (to < windows.size() && windows.get(to).span().end() <= end) {
        to++;
      }
      detector.observe(windows.subList(from, to));
      from = to;
    }
    return members.values().stream()
        .filter(member -> state.kinds.containsKey(member.kind))
        .collect(
            Collectors.groupingBy(
                member -> member.kind,
                Collectors.mapping(
                    member -> new Fit(member.series, member.gain, member.offset),
                    Collectors.toList())))
        .values()
        .stream()
        .filter(kind -> kind.size() >= PeerKind.SMALLEST)
        .toList();
  }
}
