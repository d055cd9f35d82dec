package io.wasserwatch.format.prometheus;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Turns Prometheus's samples into streams, alike from a scrape, a query's reply and an adapter's
 * records. A counter is watched as its rate, and a histogram's buckets as its new samples.
 */
public final class PrometheusSeries {
  /** The label that holds the metric's name. */
  public static final String NAME = "__name__";

  private static final Pattern PART = Pattern.compile("(.*)_(bucket|sum|count|total|created)");

  private final ObservationCollector collector;
  private final Map<String, String> types = new HashMap<>();
  private final Map<Scrape, SortedMap<Double, Double>> open = new LinkedHashMap<>();
  private final Map<Series, Gathered> gathered = new HashMap<>();

  public PrometheusSeries(ObservationCollector collector) {
    this.collector = collector;
  }

  void declare(String name, String type) {
    if (types.size() < Limits.COLUMNS) {
      types.put(name, type);
    }
  }

  /** Takes a sample. A histogram's bucket waits for {@link #flush} or {@link #gather}. */
  public void add(String name, SortedMap<String, String> labels, long time, double value) {
    Matcher part = PART.matcher(name);
    String suffix = part.matches() ? part.group(2) : "";
    String family = suffix.isEmpty() ? "" : types.getOrDefault(part.group(1), "");
    String own = types.getOrDefault(name, "");
    String group = collector.groupAmong(labels);
    if (suffix.equals("bucket") && labels.containsKey("le")) {
      SortedMap<String, String> others = new TreeMap<>(labels);
      double bound = collector.literals().number(labels.getOrDefault("le", ""));
      others.remove("le");
      declare(part.group(1), "histogram");
      open.computeIfAbsent(
              new Scrape(new Series(part.group(1), others), time), none -> new TreeMap<>())
          .put(bound, value);
    } else if (own.equals("counter")
        || (suffix.equals("total") && !own.equals("gauge"))
        || (family.equals("summary") && !suffix.equals("created"))) {
      String stream = collector.series(name, labels, 0) + SeriesName.RATE_SUFFIX;
      collector.counter(stream, group, time, 0, value);
    } else if (family.isEmpty() || !own.isEmpty()) {
      collector.reading(collector.series(name, labels, 0), group, time, value);
    }
  }

  /** Ends a record that holds its histograms whole. */
  public void flush() {
    open.forEach(
        (scrape, counts) -> collector.part(() -> emit(scrape.series(), scrape.time(), counts)));
    open.clear();
  }

  /**
   * Ends a record that holds one bucket. A histogram is whole when it has the bounds of the scrape
   * before, so one that was joined halfway is never taken.
   */
  public void gather() {
    Map<Scrape, SortedMap<Double, Double>> buckets = Map.copyOf(open);
    open.clear();
    buckets.forEach(this::gather);
  }

  private void gather(Scrape scrape, SortedMap<Double, Double> bucket) {
    if (gathered.size() == Limits.COLUMNS && !gathered.containsKey(scrape.series())) {
      gathered.clear();
    }
    Gathered own = gathered.computeIfAbsent(scrape.series(), series -> new Gathered());
    boolean lost = false;
    if (own.time != scrape.time()) {
      lost = !own.before.isEmpty() && !own.taken;
      own.begin(scrape.time());
    }
    own.counts.putAll(bucket);
    if (own.counts.keySet().equals(own.before.keySet())
        && own.counts.containsKey(Double.POSITIVE_INFINITY)
        && own.counts.size() > 1) {
      if (!own.tookBefore) {
        emit(scrape.series(), own.timeBefore, own.before);
      }
      emit(scrape.series(), own.time, own.counts);
      own.taken = true;
    } else if (lost) {
      throw new Rejection(
          Cause.VALUE,
          "the scrape before this one lacks buckets of "
              + Quote.of(scrape.series().name())
              + "; those of one scrape must come together, on one partition");
    }
  }

  private void emit(Series series, long time, SortedMap<Double, Double> counts) {
    String stream = collector.series(series.name(), series.labels(), 0);
    collector.histogram(stream, collector.groupAmong(series.labels()), time, 0, buckets(counts));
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

  private record Series(String name, SortedMap<String, String> labels) {}

  private record Scrape(Series series, long time) {}

  /** A histogram's buckets in its latest scrape, and in the one before. */
  private static final class Gathered {
    SortedMap<Double, Double> counts = new TreeMap<>();
    SortedMap<Double, Double> before = new TreeMap<>();
    long time = Times.NONE;
    long timeBefore;
    boolean taken;
    boolean tookBefore;

    void begin(long next) {
      before = counts;
      timeBefore = time;
      tookBefore = taken;
      counts = new TreeMap<>();
      time = next;
      taken = false;
    }
  }
}
