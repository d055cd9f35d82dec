package io.wasserwatch.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation.Kind;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Arrivals.Arrival;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.StoredType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveBundlerTest {
  private static final long LATENESS = 10_000;

  private final List<Bundle> sent = new ArrayList<>();

  private record Reading(
      Series series,
      int partition,
      long offset,
      long time,
      long fleetTime,
      double value,
      boolean hasOriginal) {
    Arrivals arrivals() {
      return from(
          partition,
          new Arrival(
              series.stream(),
              series.group(),
              Kind.READING,
              time,
              value,
              null,
              offset,
              fleetTime,
              hasOriginal ? new byte[1] : null));
    }
  }

  private static Arrivals from(int partition, Arrival... all) {
    return new Arrivals("t", partition, List.of(all), new TreeMap<>());
  }

  private static Arrivals reading(String stream, long time) {
    return new Reading(new Series(stream, "", WindowSpec.AUTO), 0, time, time, time, 1, false)
        .arrivals();
  }

  private static Arrival batch(long time, double... values) {
    return new Arrival("a", "", Kind.BATCH, time, 0, values, time, time, null);
  }

  private LiveBundler bundler(int mostStreams) {
    return new LiveBundler(new Rules(Settings.DEFAULTS), mostStreams, sent::add);
  }

  private Map<String, List<Reading>> sentByStream() {
    Map<String, List<Reading>> byStream = new TreeMap<>();
    for (Bundle bundle : sent) {
      Provenance from = bundle.provenance();
      for (int i = 0; i < bundle.size(); i++) {
        byStream
            .computeIfAbsent(bundle.series().stream(), none -> new ArrayList<>())
            .add(
                new Reading(
                    bundle.series(),
                    from.partition(),
                    from.offsets()[i],
                    bundle.times()[i],
                    from.fleetTimes()[i],
                    bundle.numbers()[bundle.start(i)],
                    from.originals().containsKey(i)));
      }
    }
    return byStream;
  }

  @Test
  void aReadingEverySecondIsSentOnceALateness() {
    LiveBundler bundler = bundler(100);
    for (long time = 0; time <= 30_000; time += 1_000) {
      bundler.add(reading("a", time));
      bundler.advanceTo(time - LATENESS);
    }
    assertThat(sent).extracting(Bundle::size).containsExactly(1, 10, 10, 10);
  }

  @Test
  void aSlowStreamDoesNotWaitAndTakesNoRoom() {
    LiveBundler bundler = bundler(1);
    bundler.add(reading("slow", 0));
    bundler.add(reading("beyond the room", 0));
    bundler.add(reading("beyond the room", 1));
    bundler.advanceTo(0);
    bundler.add(reading("fast", 10_000));
    bundler.add(reading("fast", 11_000));
    bundler.add(reading("slow", 11_000));
    assertThat(sent)
        .extracting(bundle -> bundle.series().stream())
        .containsExactly("slow", "beyond the room", "beyond the room", "fast", "slow");
  }

  @Test
  void aStreamThatChangesItsKindAndBackWithinOnePollStaysInOrder() {
    LiveBundler bundler = bundler(100);
    bundler.add(reading("a", 0));
    bundler.add(
        from(0, reading("a", 1).all().get(0), batch(2, 5, 6), reading("a", 3).all().get(0)));
    bundler.flush();
    assertThat(sent).extracting(bundle -> bundle.times()[0]).containsExactly(0L, 1L, 2L, 3L);
  }

  @Test
  void batchesDoNotWaitAndAreCutAtTheLongestBundle() {
    bundler(100)
        .add(from(0, batch(0, 1, 2), batch(1, 3), batch(2, new double[OpenBundle.LONGEST])));

    assertThat(sent)
        .extracting(Bundle::ends)
        .containsExactly(new long[] {2, 3}, new long[] {OpenBundle.LONGEST});
    assertThat(sent.get(0).numbers()).containsExactly(1, 2, 3);
  }

  @Test
  void aTimeCorrectionFollowsTheReadingsThatWait() {
    LiveBundler bundler = bundler(100);
    bundler.add(reading("a", 0));
    bundler.add(reading("a", 1_000));
    bundler.add(from(0, reading("a", 1_000).all().get(0).correctedTo(7)));

    assertThat(sent).extracting(Bundle::size).containsExactly(1, 1, 0);
    assertThat(sent.get(2).provenance().fleetTimes()).containsExactly(7);
  }

  @Test
  void arrivalsCrossAnEdgeThatIsNotChained() {
    Arrivals all = from(3, reading("a", 5).all().get(0), batch(6, 1, 2));
    all.skipped().put("door", true);
    StoredType<SourceRecord> type = Serializers.SOURCE_RECORD;

    assertThat(ByteArrays.read(ByteArrays.write(all, type.writer()), type.reader()))
        .usingRecursiveComparison()
        .isEqualTo(all);
  }

  @Test
  void anInputThatGoesIdleLeavesNoReadingWaiting() throws Exception {
    try (var flink =
        new OneInputStreamOperatorTestHarness<>(new IntakeOperator(Settings.DEFAULTS, false))) {
      flink.setup(Serializers.BUNDLE.info().createSerializer(null));
      flink.open();
      flink.processElement(reading("a", 0), 0);
      flink.processElement(reading("a", 1_000), 0);
      assertThat(flink.extractOutputValues()).hasSize(1);

      flink.getOneInputOperator().processWatermarkStatus(WatermarkStatus.IDLE);
      assertThat(flink.extractOutputValues()).hasSize(2);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void nothingIsLostOrReorderedAndNoWatermarkPassesAReadingOrFindsItsStreamQuiet(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LiveBundler bundler = bundler(4);
    Map<String, List<Reading>> added = new TreeMap<>();
    for (long offset = 0, now = 0; offset < 600; offset++, now += random.nextInt(400)) {
      Series series =
          new Series(
              "s" + random.nextInt(5), random.nextInt(40) == 0 ? "other" : "", WindowSpec.AUTO);
      long time = now - (random.nextInt(20) == 0 ? random.nextInt(15_000) : 0);
      Reading reading =
          new Reading(
              series,
              random.nextInt(40) == 0 ? 1 : 0,
              offset,
              time,
              now,
              random.nextGaussian(),
              random.nextInt(40) == 0);
      added.computeIfAbsent(series.stream(), none -> new ArrayList<>()).add(reading);
      bundler.add(reading.arrivals());
      if (random.nextInt(4) == 0) {
        long watermark = now - LATENESS;
        bundler.advanceTo(watermark);
        sentByStream()
            .forEach(
                (stream, gone) -> {
                  List<Reading> all = added.get(stream);
                  if (gone.size() < all.size()) {
                    assertThat(all.subList(gone.size() - 1, all.size()))
                        .allMatch(one -> one.time() > watermark);
                  }
                });
      }
    }
    bundler.flush();
    assertThat(sentByStream()).isEqualTo(added);
    assertThat(sent).hasSizeLessThan(400);
  }
}
