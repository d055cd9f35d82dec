package io.wasserwatch.detect.peer;

import static java.util.Objects.requireNonNullElseGet;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.hash.Seeds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Judges the streams of one {@linkplain PeerWindow#keyOf key} by what their peers do, a round at a
 * time. A round holds one window of each stream that has any.
 *
 * <p>A panel of the streams finds the kinds, and says what each kind does in the round. Every other
 * stream is loaded, measured against that and stored, so its cost does not depend on the fleet.
 */
public record PeerDetector(
    PeerState state, Members members, Function<Series, DriftRule> rules, Consumer<Alert> alerts) {
  /**
   * The panel is the streams with the lowest hashes of their names: a sample that stays as streams
   * come and go.
   */
  static final int PANEL = 256;

  /** Keeps the members, by the stream's name. */
  public interface Members {
    @Nullable PeerMember get(String stream) throws Exception;

    void put(String stream, PeerMember member) throws Exception;

    /** Members that a map keeps. */
    static Members in(Map<String, PeerMember> map) {
      return new Members() {
        @Override
        public @Nullable PeerMember get(String stream) {
          return map.get(stream);
        }

        @Override
        public void put(String stream, PeerMember member) {
          map.put(stream, member);
        }
      };
    }
  }

  /** Takes a round's windows, in any order. Of several of one stream, the last counts. */
  public void observe(List<PeerWindow> round) throws Exception {
    List<PeerWindow> windows = byHash(round);
    state.nextRound();
    List<PeerMember> panel = new ArrayList<>();
    for (PeerWindow window : windows.subList(0, Math.min(PANEL, windows.size()))) {
      panel.add(load(window));
    }
    long[] intervals = panel.stream().mapToLong(PeerMember::interval).sorted().toArray();
    state.interval = intervals[intervals.length / 2];

    Map<Long, Consensus> consensus = consensusOf(panel, windows);
    for (int i = 0; i < panel.size(); i++) {
      judge(panel.get(i), windows.get(i), consensus);
    }
    if (state.isClusteringDue()) {
      state.cluster(panel);
    }
    for (PeerMember member : panel) {
      store(member);
    }
    for (PeerWindow window : windows.subList(panel.size(), windows.size())) {
      PeerMember member = load(window);
      judge(member, window, consensus);
      store(member);
    }
  }

  private static List<PeerWindow> byHash(List<PeerWindow> round) {
    record Hashed(long hash, PeerWindow window) {}
    Map<String, PeerWindow> last = new HashMap<>();
    BinaryOperator<PeerWindow> later =
        BinaryOperator.maxBy(Comparator.comparingLong(window -> window.fingerprint().step()));
    round.forEach(window -> last.merge(window.series().stream(), window, later));
    return last.values().stream()
        .map(window -> new Hashed(Seeds.mix(0, window.series().stream()), window))
        .sorted(
            Comparator.comparingLong(Hashed::hash)
                .thenComparing(one -> one.window().series().stream()))
        .map(Hashed::window)
        .toList();
  }

  private PeerMember load(PeerWindow window) throws Exception {
    PeerMember member =
        requireNonNullElseGet(
            members.get(window.series().stream()), () -> new PeerMember(window.series()));
    member.advanceTo(state.round, window);
    return member;
  }

  /** By kind, for those that have enough members in the panel. */
  private Map<Long, Consensus> consensusOf(List<PeerMember> panel, List<PeerWindow> windows) {
    Map<Long, List<Consensus.Vote>> votes = new HashMap<>();
    for (int i = 0; i < panel.size(); i++) {
      PeerMember member = panel.get(i);
      if (member.kind != PeerMember.NO_KIND) {
        votes
            .computeIfAbsent(member.kind, any -> new ArrayList<>())
            .add(
                new Consensus.Vote(
                    member,
                    member.toKind(windows.get(i).cells()),
                    windows.get(i).span().samples()));
      }
    }
    double p = rules.apply(panel.get(0).series).metric().p();
    Map<Long, Consensus> byKind = new HashMap<>();
    for (PeerKind kind : state.kinds.values()) {
      List<Consensus.Vote> own = votes.getOrDefault(kind.id, List.of());
      if (own.size() >= PeerKind.SMALLEST) {
        byKind.put(kind.id, new Consensus(kind, own, p));
      }
    }
    return byKind;
  }

  /** Odd windows are not learned. */
  private void judge(PeerMember member, PeerWindow window, Map<Long, Consensus> byKind) {
    double[] cells = window.cells();
    Consensus consensus = byKind.get(member.kind);
    if (consensus != null) {
      DriftRule rule = rules.apply(member.series);
      Deviation deviation = consensus.measure(member, window, cells, rule);
      if (member.isWarm(rule, window.span()) && !Double.isNaN(deviation.threshold())) {
        member.run.observe(member, deviation, rule, alerts);
      }
      if (!member.run.isOdd() && member.kind != PeerMember.NO_KIND && !consensus.isIdle()) {
        member.measure(deviation.distance());
      }
    }
    if (member.run.odd == 0) {
      member.history.add(cells, window.span().samples());
    }
  }

  private void store(PeerMember member) throws Exception {
    if (member.placedAt < state.clusteredAt) {
      state.place(member);
    }
    PeerKind kind = state.kinds.get(member.kind);
    if (kind != null) {
      kind.counted++;
    } else if (member.kind == PeerMember.NO_KIND) {
      member.episodes().expire(member.lastEnd, "it has no peers left to compare it with", alerts);
      member.run.clear();
    }
    members.put(member.series.stream(), member);
  }
}
