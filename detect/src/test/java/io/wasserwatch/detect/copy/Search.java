package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** The search for copies, wired as the job wires it, with all state stored between windows. */
final class Search {
  static final long MINUTE = 60_000;
  static final CopyHash HASH = new CopyHash("cells", 0.99);

  final List<Alert> alerts = new ArrayList<>();
  final Map<Long, HashBucket> buckets = new HashMap<>();
  final Map<String, ReplayState> replays = new HashMap<>();

  /** What becomes of a stream's key on its way to the bucket. */
  BiFunction<String, Long, Long> shuffle = (stream, key) -> key;

  private final CopyRule rule;
  private final Map<String, RecentWindows> recent = new HashMap<>();
  private final Map<String, Subscriptions> subscriptions = new HashMap<>();
  private final Map<String, CopyState> pairs = new HashMap<>();
  private final NavigableMap<Long, List<Window>> waiting = new TreeMap<>();

  Search(CopyRule rule) {
    this.rule = rule;
  }

  static CopyRule rule(
      Metric metric, int confirm, long horizon, int lookBack, long lookBackMillis) {
    return new CopyRule(
        HASH,
        metric,
        true,
        confirm,
        horizon,
        lookBack,
        lookBackMillis,
        new Mutes(List.of(), List.of()),
        stream -> stream.contains("/") ? stream.substring(0, stream.indexOf('/')) : null);
  }

  static Search ofDistributions(long horizon) {
    return new Search(rule(Metric.wasserstein(2), 2, horizon, 0, 0));
  }

  static Search ofCurves() {
    return new Search(rule(Metric.lp(2), 1, 5 * MINUTE, 0, 0));
  }

  /** A minute's readings. Those that are NaN are lost. */
  void readings(String stream, int minute, double... values) {
    double[] kept = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    if (kept.length > 0) {
      add(
          new Window(
              new Series(stream, "", WindowSpec.ofMillis(MINUTE)),
              minute + 1L,
              new Span(minute * MINUTE, (minute + 1) * MINUTE, kept.length),
              QuantileSketch.of(kept).quantiles(),
              Window.Source.READINGS,
              Readings.UNKNOWN));
    }
  }

  void batch(String stream, int minute, double... samples) {
    record(
        stream,
        minute,
        QuantileSketch.of(samples).quantiles(),
        samples.length,
        Window.Source.BATCHES);
  }

  void curve(String stream, int minute, double... y) {
    record(stream, minute, Curve.of(y), y.length, Window.Source.CURVE);
  }

  void record(
      String stream, int minute, UnitFunction function, long samples, Window.Source source) {
    Series series =
        new Series(
            stream, "", source == Window.Source.CURVE ? WindowSpec.CURVE : WindowSpec.RECORD);
    add(
        new Window(
            series,
            minute,
            new Span(minute * MINUTE, minute * MINUTE, samples),
            function,
            source,
            Readings.UNKNOWN));
  }

  void add(Window window) {
    waiting.computeIfAbsent(window.span().end(), time -> new ArrayList<>()).add(window);
  }

  /** Takes the windows that were added, and returns all alerts so far. */
  List<Alert> run() {
    waiting.forEach(this::take);
    waiting.clear();
    return alerts;
  }

  List<String> firing() {
    return run().stream()
        .filter(alert -> alert.status() == Alert.Status.FIRING)
        .map(alert -> alert.stream() + " " + alert.match())
        .toList();
  }

  private void take(long time, List<Window> windows) {
    List<HashBucket.Hashed> hashed = new ArrayList<>();
    Map<Long, List<HashBucket.Entry>> arrived = new HashMap<>();
    List<Shingle> shingles = new ArrayList<>();
    for (Window window : windows) {
      RecentWindows own = recent.getOrDefault(window.stream(), new RecentWindows());
      Shingle shingle = Reread.of(own.next(window));
      recent.put(window.stream(), Reread.of(own));
      shingles.add(shingle.of(window));
      List<Long> keys =
          rule.hash().keys(shingle).stream()
              .map(key -> shuffle.apply(window.stream(), key))
              .toList();
      if (rule.lifetime(MINUTE) == 0) {
        hashed.add(new HashBucket.Hashed(PackedShingle.of(shingle), keys));
      } else {
        HashBucket.Entry entry = new HashBucket.Entry(shingle, time + rule.lifetime(MINUTE));
        keys.forEach(key -> arrived.computeIfAbsent(key, any -> new ArrayList<>()).add(entry));
      }
    }
    Map<String, List<CopyDetector.Meeting>> meetings = new TreeMap<>();
    Map<String, List<PastMatch>> repeats = new HashMap<>();
    Set<List<String>> renewed = new HashSet<>();
    HashBucket.Findings findings =
        new HashBucket.Findings() {
          @Override
          public void meet(PackedShingle own, PackedShingle other) {
            Shingle follower = own.get();
            Shingle leader = other.get();
            meetings
                .computeIfAbsent(follower.stream(), any -> new ArrayList<>())
                .add(new CopyDetector.Meeting(follower, leader));
            renewed.add(List.of(follower.stream(), follower.stream()));
            renewed.add(List.of(leader.stream(), follower.stream()));
          }

          @Override
          public void repeat(Shingle own, PastMatch match) {
            repeats.computeIfAbsent(own.stream(), any -> new ArrayList<>()).add(Reread.of(match));
          }
        };
    HashBucket.fillOnce(hashed, any -> rule, findings);
    arrived.forEach(
        (key, entries) -> {
          HashBucket bucket = buckets.getOrDefault(key, new HashBucket());
          bucket.add(entries, time, any -> rule, findings);
          if (!bucket.entries.isEmpty()) {
            buckets.put(key, Reread.of(bucket));
          }
        });
    renewed.forEach(
        link ->
            subscriptions
                .computeIfAbsent(link.get(0), any -> new Subscriptions())
                .renew(link.get(1)));
    follow(shingles, meetings);
    for (Shingle shingle : shingles) {
      if (rule.findsReplays() && shingle.isWhole()) {
        ReplayState state = replays.getOrDefault(shingle.stream(), new ReplayState());
        new ReplayDetector(state, rule, alerts::add)
            .observe(shingle, repeats.getOrDefault(shingle.stream(), List.of()));
        replays.put(shingle.stream(), Reread.of(state));
      }
    }
  }

  private void follow(List<Shingle> shingles, Map<String, List<CopyDetector.Meeting>> meetings) {
    Map<String, List<CopyDetector.Delivery>> sent = new TreeMap<>();
    meetings.keySet().forEach(stream -> sent.put(stream, new ArrayList<>()));
    for (Shingle shingle : shingles) {
      subscriptions.computeIfPresent(
          shingle.stream(),
          (stream, own) -> {
            own.send(
                shingle,
                (receiver, isLast) ->
                    sent.computeIfAbsent(receiver, any -> new ArrayList<>())
                        .add(new CopyDetector.Delivery(shingle, isLast)));
            return Reread.of(own);
          });
    }
    sent.forEach(
        (stream, windows) -> {
          CopyState state = pairs.getOrDefault(stream, new CopyState());
          new CopyDetector(
                  state,
                  new Series(stream, "", shingles.get(0).series().spec()),
                  rule,
                  Long.MAX_VALUE,
                  alerts::add)
              .observe(meetings.getOrDefault(stream, List.of()), windows);
          pairs.put(stream, Reread.of(state));
        });
  }
}
