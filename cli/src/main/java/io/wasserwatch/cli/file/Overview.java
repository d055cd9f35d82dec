package io.wasserwatch.cli.file;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.option.parser.Values;
import io.wasserwatch.job.sink.AlertJson;
import io.wasserwatch.sketch.Histogram;
import java.time.Instant;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** What {@code inspect} says of one stream. */
final class Overview {
  static final Comparator<Overview> ORDER =
      Comparator.<Overview, String>comparing(one -> one.stream).thenComparing(one -> one.kind);

  private final String stream;
  private final String group;
  private final Observation.Kind kind;
  private final DoubleSummaryStatistics values = new DoubleSummaryStatistics();
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private long missing;
  private @Nullable SignalType signal;

  Overview(Observation first) {
    stream = first.stream();
    group = first.group();
    kind = first.kind();
  }

  void add(Observation observation) {
    double[] numbers = observation.numbers();
    missing += observation.missing();
    if (kind == Observation.Kind.HISTOGRAM && numbers.length > 0) {
      long count = Histogram.of(numbers, 0, numbers.length).count();
      values.combine(
          new DoubleSummaryStatistics(count, numbers[0], numbers[numbers.length - 2], 0));
    } else {
      int from = kind == Observation.Kind.CURVE ? numbers.length / 2 : 0;
      for (int i = from; i < numbers.length; i++) {
        values.accept(numbers[i]);
      }
    }
    if (numbers.length > 0) {
      times.accept(observation.time());
    }
  }

  void recognizedAs(SignalType type) {
    signal = type;
  }

  /** Samples, or curves. */
  private long count() {
    return kind == Observation.Kind.CURVE ? times.getCount() : values.getCount();
  }

  ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("stream", stream);
    if (!group.isEmpty()) {
      json.put("group", group);
    }
    json.put("kind", Values.wordFor(kind)).put("count", count()).put("missing", missing);
    if (signal != null) {
      json.put("signal", signal.label());
    }
    if (count() == 0) {
      return json.putNull("min").putNull("max").putNull("first").putNull("last");
    }
    return json.put("min", values.getMin())
        .put("max", values.getMax())
        .put("first", AlertJson.time(times.getMin()))
        .put("last", AlertJson.time(times.getMax()));
  }

  String[] row() {
    boolean any = count() > 0;
    double detail = (values.getMax() - values.getMin()) / 100;
    return new String[] {
      stream,
      Values.wordFor(kind) + (signal == null ? "" : " (" + signal.label() + ")"),
      Words.number(count()),
      Words.number(missing),
      any ? Figures.resolving(values.getMin(), detail) : "",
      any ? Figures.resolving(values.getMax(), detail) : "",
      any ? Words.time(Instant.ofEpochMilli(times.getMin())) : "",
      any ? Words.time(Instant.ofEpochMilli(times.getMax())) : ""
    };
  }
}
