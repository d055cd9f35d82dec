package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.window.Span;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a run checked: its span of time, and the windows of its first streams by name. */
final class Coverage {
  static final int MOST_STREAMS = 500;

  private final NavigableMap<String, Tally> streams = new TreeMap<>();
  private final Tally all = new Tally();

  private static final class Tally {
    long windows;
    long learned;
    long judged;
    long from = Long.MAX_VALUE;
    long to = Long.MIN_VALUE;

    /** That of the latest window. */
    long length;

    void add(Score score) {
      Span window = score.window();
      windows++;
      learned += score.state() == Score.State.WARMING_UP ? 1 : 0;
      judged += score.distance() == null ? 0 : 1;
      length = window.end() >= to ? window.end() - window.start() : length;
      from = Math.min(from, window.start());
      to = Math.max(to, window.end());
    }

    ObjectNode toJson() {
      return JsonNodeFactory.instance
          .objectNode()
          .put("windows", windows)
          .put("learned", learned)
          .put("judged", judged)
          .put("from", from)
          .put("to", to)
          .put("length", length);
    }
  }

  void add(Score score) {
    all.add(score);
    streams.computeIfAbsent(score.stream(), name -> new Tally()).add(score);
    if (streams.size() > MOST_STREAMS) {
      streams.pollLastEntry();
    }
  }

  void addTo(ObjectNode json) {
    if (all.windows > 0) {
      json.set("total", all.toJson());
    }
    ArrayNode rows = json.putArray("checked");
    streams.forEach((name, tally) -> rows.add(tally.toJson().put("stream", name)));
  }
}
