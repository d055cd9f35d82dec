package io.wasserwatch.format.prometheus;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Quote;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * The text format of Prometheus and OpenMetrics: {@code name{label="value"} 1.5 1711577670000}. A
 * counter is watched as its rate, and a histogram's buckets as its new samples.
 */
public final class PrometheusText {
  private static final String LABEL =
      "\\h*+([\\w.]++)\\h*+=\\h*+\"((?:[^\"\\\\]++|\\\\.)*+)\"\\h*+,?+";
  private static final Pattern ONE_LABEL = Pattern.compile(LABEL);

  /** An exemplar may follow a {@code #}. */
  private static final Pattern SAMPLE =
      Pattern.compile(
          "\\h*+(?<name>[a-zA-Z_:][\\w:.]*+)\\h*+(?:\\{(?<labels>(?:"
              + LABEL
              + ")*+)\\h*+})?\\h*+(?<value>[-+.\\w]++)(?:\\h++(?<time>[-+.\\w]++))?\\h*+(?:#.*)?");

  private static final Pattern TYPE = Pattern.compile("# TYPE (\\S+) (\\w+)\\s*");
  private static final Pattern PART = Pattern.compile("(.*)_(bucket|sum|count|total|created)");

  private final Map<String, String> types = new HashMap<>();

  private record Buckets(String name, SortedMap<String, String> labels, long time) {}

  /** Whether a line is one that no other format has: a declaration, or a sample with labels. */
  public static boolean resembles(String line) {
    return line.startsWith("# TYPE ")
        || line.startsWith("# HELP ")
        || (line.indexOf('{') > 0 && line.length() < 10_000 && SAMPLE.matcher(line).matches());
  }

  /**
   * Reads one scrape. Its declarations also hold for later ones, and a broken line spoils no other.
   */
  public void read(String text, Origin origin, ObservationCollector collector) {
    Map<Buckets, SortedMap<Double, Double>> histograms = new LinkedHashMap<>();
    for (String line : (Iterable<String>) text.lines()::iterator) {
      Matcher type = TYPE.matcher(line);
      if (type.matches() && types.size() < Limits.COLUMNS) {
        types.put(type.group(1), type.group(2));
      } else if (!line.isBlank() && !line.stripLeading().startsWith("#")) {
        collector.part(() -> sample(line, origin, collector, histograms));
      }
    }
    histograms.forEach(
        (of, counts) ->
            collector.part(
                () ->
                    collector.histogram(
                        collector.series(of.name(), of.labels(), 0),
                        collector.groupAmong(of.labels()),
                        of.time(),
                        0,
                        buckets(counts))));
  }

  private void sample(
      String line,
      Origin origin,
      ObservationCollector collector,
      Map<Buckets, SortedMap<Double, Double>> histograms) {
    Matcher sample = SAMPLE.matcher(line);
    if (!sample.matches()) {
      throw new Rejection(Cause.SYNTAX, "broken Prometheus text: " + Quote.of(line));
    }
    SortedMap<String, String> labels = new TreeMap<>();
    ONE_LABEL
        .matcher(requireNonNullElse(sample.group("labels"), ""))
        .results()
        .forEach(
            label -> labels.put(label.group(1), label.group(2).replaceAll("\\\\([\\\\\"])", "$1")));
    String name = sample.group("name");
    double value = collector.literals().number(sample.group("value"));
    long time =
        sample.group("time") == null
            ? origin.time()
            : collector.literals().time(sample.group("time"));
    Matcher part = PART.matcher(name);
    String suffix = part.matches() ? part.group(2) : "";
    String family = suffix.isEmpty() ? "" : types.getOrDefault(part.group(1), "");
    String own = types.getOrDefault(name, "");
    if (suffix.equals("bucket") && labels.containsKey("le")) {
      double bound = collector.literals().number(labels.remove("le"));
      histograms
          .computeIfAbsent(new Buckets(part.group(1), labels, time), none -> new TreeMap<>())
          .put(bound, value);
    } else if (own.equals("counter")
        || (suffix.equals("total") && !own.equals("gauge"))
        || (family.equals("summary") && !suffix.equals("created"))) {
      collector.counter(
          collector.series(name, labels, 0) + SeriesName.RATE_SUFFIX,
          collector.groupAmong(labels),
          time,
          0,
          value);
    } else if (family.isEmpty() || !own.isEmpty()) {
      collector.reading(
          collector.series(name, labels, 0), collector.groupAmong(labels), time, value);
    }
  }

  /** The lowest bucket begins at 0, and the samples above the highest bound lie on it. */
  private static double[] buckets(SortedMap<Double, Double> counts) {
    DoubleStream.Builder all = DoubleStream.builder();
    double lower = Math.min(0, counts.firstKey());
    double below = 0;
    for (Map.Entry<Double, Double> bucket : counts.entrySet()) {
      double upper = Double.isInfinite(bucket.getKey()) ? lower : bucket.getKey();
      all.add(lower).add(upper).add(bucket.getValue() - below);
      lower = upper;
      below = bucket.getValue();
    }
    return all.build().toArray();
  }
}
