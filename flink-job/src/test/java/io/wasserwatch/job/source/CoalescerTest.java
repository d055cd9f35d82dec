package io.wasserwatch.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoalescerTest {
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
    Bundle bundle() {
      Provenance from =
          new Provenance(
              "t",
              partition,
              new long[] {offset},
              new long[] {fleetTime},
              hasOriginal ? Map.of(0, new byte[1]) : Map.of());
      return new Bundle(series, new long[] {time}, new long[] {1}, new double[] {value}, from);
    }
  }

  private static Bundle reading(String stream, long time) {
    return new Reading(new Series(stream, "", WindowSpec.AUTO), 0, time, time, time, 1, false)
        .bundle();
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
    Coalescer coalescer = new Coalescer(100, sent::add);
    for (long time = 0; time <= 30_000; time += 1_000) {
      coalescer.add(reading("a", time));
      coalescer.advanceTo(time - LATENESS);
    }
    assertThat(sent).extracting(Bundle::size).containsExactly(1, 10, 10, 10);
  }

  @Test
  void aSlowStreamDoesNotWaitAndTakesNoRoom() {
    Coalescer coalescer = new Coalescer(1, sent::add);
    coalescer.add(reading("slow", 0));
    coalescer.add(reading("beyond the room", 0));
    coalescer.add(reading("beyond the room", 1));
    coalescer.advanceTo(0);
    coalescer.add(reading("fast", 10_000));
    coalescer.add(reading("fast", 11_000));
    coalescer.add(reading("slow", 11_000));
    assertThat(sent)
        .extracting(bundle -> bundle.series().stream())
        .containsExactly("slow", "beyond the room", "beyond the room", "fast", "slow");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void nothingIsLostOrReorderedAndNoWatermarkPassesAReadingOrFindsItsStreamQuiet(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Coalescer coalescer = new Coalescer(4, sent::add);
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
      coalescer.add(reading.bundle());
      if (random.nextInt(4) == 0) {
        long watermark = now - LATENESS;
        coalescer.advanceTo(watermark);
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
    coalescer.flush();
    assertThat(sentByStream()).isEqualTo(added);
    assertThat(sent).hasSizeLessThan(400);
  }
}
