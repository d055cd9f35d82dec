package io.wasserwatch.cli.control;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.NearestScan;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.function.Metric;
import io.wasserwatch.index.Match;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.kafka.TopicReader;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The windows that a job publishes under {@code --control}. Any thread may use it. */
public record PublishedWindows(JobClient job) {
  /** The windows that a search reads, from the end of the topic. */
  private static final long MOST_WINDOWS = 1_000_000;

  /**
   * The status in a record of the streams or the windows topic; empty for a stream that is gone, or
   * a foreign record.
   */
  public static Optional<StreamStatus> statusIn(ConsumerRecord<byte[], byte[]> record) {
    try {
      return record.value() == null
          ? Optional.empty()
          : Optional.of(StreamStatus.readFrom(new DataInputDeserializer(record.value())));
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException foreign) {
      return Optional.empty();
    }
  }

  /** Hands over each of the latest windows that a reader has. */
  private static void forEach(TopicReader windows, BiConsumer<StreamStatus, Score> action) {
    try (windows) {
      windows
          .tail(MOST_WINDOWS)
          .readToEnd(
              record -> {
                StreamStatus status = statusIn(record).orElse(null);
                if (status != null && status.score() != null) {
                  action.accept(status, status.score());
                }
              });
    }
  }

  /** A stream's latest windows, oldest first. */
  public List<StreamStatus> windowsOf(String stream, int most) {
    NavigableMap<Long, StreamStatus> byEnd = new TreeMap<>();
    forEach(
        job.read(ControlTopic.WINDOWS).keyedBy(stream),
        (status, score) -> {
          if (byEnd.put(score.window().end(), status) == null && byEnd.size() > most) {
            byEnd.pollFirstEntry();
          }
        });
    return List.copyOf(byEnd.values());
  }

  /** The fleet's latest whole windows. */
  public List<PeerWindow> latest() {
    List<PeerWindow> latest = new ArrayList<>();
    Map<Series, Series> shared = new HashMap<>();
    forEach(
        job.read(ControlTopic.WINDOWS),
        (status, score) -> {
          Series series = shared.computeIfAbsent(status.series(), first -> first);
          if (score.fingerprint().step() % series.spec().overlap() == 0) {
            latest.add(new PeerWindow(series, score.fingerprint()));
          }
        });
    return latest;
  }

  /** A window, the nearest others with their distances, and how many it was compared with. */
  public record SearchResult(Score query, List<Match<Score>> nearest, long compared) {}

  /** Compares a stream's window at a time with the fleet's latest, by their means on 32 cells. */
  public SearchResult similar(String stream, long time, int most) {
    StreamStatus own =
        windowsOf(stream, 100_000).stream()
            .min(
                Comparator.comparing(
                    status -> requireNonNull(status.score()).window(), Span.nearestTo(time)))
            .orElseThrow(
                () ->
                    new RunException(
                        "the job has published no window of "
                            + Quote.of(stream)
                            + "; 'wasserwatch status --stream \"*\"' lists the streams"));
    Score query = requireNonNull(own.score());
    Option<Metric> option =
        query.profile().isCurve() ? DetectionOptions.CURVE_METRIC : DetectionOptions.METRIC;
    Metric metric = Settings.DEFAULTS.with(option, query.metric()).get(option);
    // A window may have been published twice.
    NearestScan<Score> scan =
        new NearestScan<>(
            most,
            Comparator.comparing(Score::stream).thenComparingLong(score -> score.window().end()));
    AtomicLong compared = new AtomicLong();
    forEach(
        job.read(ControlTopic.WINDOWS),
        (status, other) -> {
          if (other.group().equals(query.group())
              && status.series().spec().equals(own.series().spec())
              && !(other.stream().equals(stream) && other.window().equals(query.window()))) {
            compared.incrementAndGet();
            scan.offer(
                other, metric.fromNorm(query.fingerprint().distance(other.fingerprint(), metric)));
          }
        });
    return new SearchResult(query, scan.nearest(), compared.get());
  }
}
