package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.incident.Episode;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is drawn of the streams that alert. They share one budget of slots. */
public final class Charts {
  static final int MOST_STREAMS = 1_000;
  private static final int SLOTS = 32_000;
  private static final int MOST_SLOTS_OF_A_STREAM = 1_200;

  private final Map<String, Chart> charts = new TreeMap<>();
  private int capacity = MOST_SLOTS_OF_A_STREAM;

  /**
   * Follows the streams of the leading episodes from now on, and forgets any other.
   *
   * @return the streams
   */
  public Set<String> follow(List<Episode<String>> episodes) {
    return follow(List.of(), episodes);
  }

  /** The same, after some moments that have no alert. */
  Set<String> follow(List<Moment> first, List<Episode<String>> episodes) {
    Map<String, Set<Long>> wanted = new HashMap<>();
    Consumer<Moment> want =
        at -> wanted.computeIfAbsent(at.stream(), name -> new HashSet<>()).add(at.time());
    first.stream().limit(MOST_STREAMS / 2).forEach(want);
    for (Episode<String> episode : episodes) {
      JsonNode alert = JsonAlerts.jsonOf(episode.first());
      List<Moment> moments = Moment.all(alert);
      long more =
          moments.stream()
              .map(Moment::stream)
              .distinct()
              .filter(name -> !wanted.containsKey(name))
              .count();
      if (wanted.size() + more <= MOST_STREAMS) {
        moments.forEach(want);
      }
    }
    capacity = Math.min(MOST_SLOTS_OF_A_STREAM, SLOTS / Math.max(1, wanted.size()));
    charts.keySet().retainAll(wanted.keySet());
    wanted.forEach((name, times) -> charts.computeIfAbsent(name, any -> new Chart()).want(times));
    return wanted.keySet();
  }

  /** Follows one more stream, which need have no alert. */
  public void follow(String stream) {
    charts.computeIfAbsent(stream, any -> new Chart());
  }

  public void add(Score score) {
    Chart chart = charts.get(score.stream());
    if (chart != null) {
      chart.add(score);
    }
  }

  /** By name. A name that carries both distributions and curves has a history of each. */
  ArrayNode toJson() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    charts.forEach(
        (name, chart) -> chart.byKind.values().forEach(one -> json.add(toJson(name, one))));
    return json;
  }

  /**
   * A slot is a row: the time from the last slot's end to its own, its length, its windows, the
   * samples in each, the seven bands and the mean. If it was judged, the distance and the threshold
   * follow, and then the three bands of what was usual.
   */
  private static ObjectNode toJson(String name, StreamHistory history) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("stream", name);
    Score any = history.slots().iterator().next().worst();
    json.put("curve", any.profile().isCurve()).put("metric", any.metric());
    ArrayNode rows = json.putArray("slots");
    long previous = 0;
    for (ChartPoint slot : history.slots()) {
      ArrayNode row = rows.addArray();
      row.add(slot.end() - previous).add(slot.end() - slot.start()).add(slot.windows());
      row.add(Math.round((double) slot.samples() / slot.windows()));
      Digits.of(Stream.concat(slot.bands().stream(), Stream.of(slot.level())).toList())
          .forEach(row::add);
      Double distance = slot.worst().distance();
      Double threshold = slot.worst().threshold();
      if (distance != null && threshold != null) {
        row.add(Digits.of(distance)).add(Digits.of(threshold));
        Digits.of(slot.usual()).forEach(row::add);
      }
      previous = slot.end();
    }
    return json;
  }

  /** The window of one kind at a moment of an episode that is followed. */
  Optional<Score> at(Moment moment, Kind kind) {
    return Optional.ofNullable(charts.get(moment.stream()))
        .map(chart -> chart.nearest.get(moment.time()))
        .map(windows -> windows.get(kind));
  }

  /** Distributions and curves are never drawn together. */
  enum Kind {
    DISTRIBUTION,
    CURVE;

    static Kind of(Profile profile) {
      return profile.isCurve() ? CURVE : DISTRIBUTION;
    }
  }

  private final class Chart {
    final Map<Kind, StreamHistory> byKind = new EnumMap<>(Kind.class);
    final NavigableMap<Long, Map<Kind, Score>> nearest = new TreeMap<>();

    void want(Set<Long> times) {
      nearest.keySet().retainAll(times);
      times.forEach(time -> nearest.putIfAbsent(time, new EnumMap<>(Kind.class)));
      byKind.values().forEach(history -> history.focusOn(times, capacity));
    }

    void add(Score score) {
      byKind.computeIfAbsent(Kind.of(score.profile()), kind -> newHistory()).add(score, capacity);
      offer(nearest.floorEntry(score.window().end()), score);
      offer(nearest.higherEntry(score.window().end()), score);
    }

    private StreamHistory newHistory() {
      StreamHistory history = new StreamHistory();
      history.focusOn(nearest.keySet(), capacity);
      return history;
    }

    private void offer(Map.@Nullable Entry<Long, Map<Kind, Score>> wanted, Score score) {
      if (wanted != null) {
        Comparator<Score> byGap =
            Comparator.comparingLong(one -> Math.abs(one.window().end() - wanted.getKey()));
        wanted.getValue().merge(Kind.of(score.profile()), score, BinaryOperator.minBy(byGap));
      }
    }
  }
}
