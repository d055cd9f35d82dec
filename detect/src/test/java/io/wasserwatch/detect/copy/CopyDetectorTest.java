package io.wasserwatch.detect.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.hash.Seeds;
import io.wasserwatch.sketch.Histogram;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CopyDetectorTest {
  private static final int SIZE = 15;
  private static final int WINDOWS = 200;

  private final Random random = new Random(1);
  private final Search search = Search.ofDistributions(0);

  /** A signal that all rooms follow, and each room's own noise, rounded to tenths. */
  private double[] room(double noise) {
    return IntStream.range(0, SIZE * WINDOWS)
        .mapToDouble(
            i ->
                Math.rint(10 * (900 + 200 * Math.sin(i / 230.0) + noise * random.nextGaussian()))
                    / 10)
        .toArray();
  }

  private void send(Search into, String stream, double[] all) {
    for (int minute = 0; minute < all.length / SIZE; minute++) {
      into.readings(stream, minute, Arrays.copyOfRange(all, minute * SIZE, (minute + 1) * SIZE));
    }
  }

  private double[] lossy(double[] all, double share) {
    return Arrays.stream(all)
        .map(value -> random.nextDouble() < share ? Double.NaN : value)
        .toArray();
  }

  private double[] normal(int size) {
    return DoubleStream.generate(random::nextGaussian).limit(size).toArray();
  }

  /** Each copy must also be one alert that lasts. */
  @ParameterizedTest
  @CsvSource({
    "exact, 40, 3",
    "rounded, 40, 5",
    "rescaled, 40, 4",
    "lossy, 38, 16",
    "both lossy, 38, 16",
    "shifted, 28, 100",
    "polled, 38, 6"
  })
  void eachKindOfCopyIsOneAlertAmongSensorsThatFollowOneSignal(
      String kind, int least, int medianWindows) {
    for (int i = 0; i < 40; i++) {
      double[] source = room(4);
      double[] copy =
          switch (kind) {
            case "rounded" -> Arrays.stream(source).map(Math::rint).toArray();
            case "rescaled" ->
                Arrays.stream(source)
                    .map(value -> Math.rint(1e3 * (4 + value / 125)) / 1e3)
                    .toArray();
            case "lossy" -> lossy(source, 0.15);
            case "both lossy" -> lossy(source, 0.1);
            case "shifted" ->
                IntStream.range(0, source.length)
                    .mapToDouble(at -> source[Math.max(0, at - 2)])
                    .toArray();
            case "polled" ->
                IntStream.range(0, source.length)
                    .mapToDouble(at -> source[Math.max(0, at - (random.nextInt(10) == 0 ? 1 : 0))])
                    .toArray();
            default -> source;
          };
      send(search, "a" + i, kind.equals("both lossy") ? lossy(source, 0.1) : source);
      send(search, "b" + i, copy);
    }
    List<Alert> alerts = search.run();
    List<Alert> fired =
        alerts.stream().filter(alert -> alert.status() == Alert.Status.FIRING).toList();
    long found = fired.stream().map(Alert::stream).distinct().count();
    assertThat(fired).allMatch(alert -> alert.stream().equals("b" + alert.match().substring(1)));
    assertThat(found).isGreaterThanOrEqualTo(least);
    assertThat(fired.get(fired.size() / 2).time() / Search.MINUTE)
        .isLessThanOrEqualTo(medianWindows);
    if (least >= 38) {
      assertThat(alerts).hasSize((int) found);
    }
  }

  @Test
  void machinesThatRepeatOnePatternAreNoCopies() {
    double[] pattern = {1, 1, 7, 1, 1, 3, 1, 1, 12, 1, 1, 3, 1, 5, 1};
    for (String host : List.of("a", "b", "c")) {
      send(
          search,
          host,
          IntStream.range(0, SIZE * WINDOWS)
              .mapToDouble(i -> pattern[i % SIZE] + (random.nextInt(50) == 0 ? 1 : 0))
              .toArray());
    }
    assertThat(search.run()).isEmpty();
  }

  @Test
  void countersThatStartTogetherAndRiseAlikeAreNoCopies() {
    for (String pod : List.of("a", "b", "c", "d")) {
      double[] totals =
          Arrays.stream(normal(4 * SIZE)).map(x -> Math.rint(1_000 + 20 * x)).toArray();
      Arrays.parallelPrefix(totals, Double::sum);
      send(search, pod, totals);
    }
    assertThat(search.run()).isEmpty();
  }

  @Test
  void batteriesThatDrainThroughTheSamePercentsAreNoCopies() {
    double[] percents = IntStream.range(0, 6 * SIZE).mapToDouble(i -> 100 - i).toArray();
    send(search, "a", percents);
    send(search, "b", percents);
    assertThat(search.run()).isEmpty();
  }

  @Test
  void aCopyEndsAfterThreeMoreMissesThanItHasOutlasted() {
    for (int minute = 0; minute < 40; minute++) {
      double[] values = normal(SIZE);
      boolean differs = minute / 2 == 5 || minute / 4 == 5 || minute >= 30;
      search.readings("a", minute, values);
      search.readings("b", minute, differs ? normal(SIZE) : values);
    }
    assertThat(search.run())
        .extracting(Alert::status, alert -> alert.time() / Search.MINUTE)
        .containsExactly(tuple(Alert.Status.FIRING, 2L), tuple(Alert.Status.DIVERGED, 37L));
  }

  @Test
  void withTheKeysScrambledNothingIsFound() {
    search.shuffle = (stream, key) -> Seeds.mix(key, stream);
    double[] feed = room(4);
    send(search, "a", feed);
    send(search, "b", feed);
    assertThat(search.run()).isEmpty();
  }

  @Test
  void aCopyNeedsToBeFoundOnlyOnce() {
    double[] feed = room(4);
    send(search, "a", Arrays.copyOf(feed, SIZE));
    send(search, "b", Arrays.copyOf(feed, SIZE));
    assertThat(search.run()).isEmpty();
    search.shuffle = (stream, key) -> Seeds.mix(key, stream);
    for (int minute = 1; minute < 20; minute++) {
      double[] values = normal(SIZE);
      search.readings("a", minute, values);
      search.readings("b", minute, minute < 10 ? values : normal(SIZE));
    }
    assertThat(search.run())
        .extracting(Alert::status, alert -> alert.time() / Search.MINUTE)
        .containsExactly(tuple(Alert.Status.FIRING, 2L), tuple(Alert.Status.DIVERGED, 13L));
  }

  @Test
  void nightsOfZerosAndMissingWindowsSayNothing() {
    for (int minute = 0; minute < 600; minute++) {
      boolean isDay = minute % 200 < 20;
      double[] feed = isDay ? normal(SIZE) : new double[SIZE];
      search.readings("a", minute, feed);
      search.readings("b", minute, minute % 7 == 3 ? new double[0] : feed);
      search.readings("c", minute, isDay ? normal(SIZE) : feed);
    }
    assertThat(search.run())
        .extracting(Alert::stream, Alert::status)
        .containsExactly(tuple("b", Alert.Status.FIRING));
  }

  @Test
  void aRescaledCopyNamesItsGainAndOffsetUnlessItIsOfTheSameDevice() {
    double[] celsius = room(4);
    double[] fahrenheit = Arrays.stream(celsius).map(value -> 1.8 * value + 32).toArray();
    send(search, "a/celsius", celsius);
    send(search, "a/fahrenheit", fahrenheit);
    send(search, "b/input", fahrenheit);
    List<Alert> alerts = search.run();
    assertThat(alerts)
        .extracting(Alert::stream, Alert::match)
        .containsExactly(tuple("b/input", "a/celsius"));
    Detail.Copy copy = (Detail.Copy) alerts.get(0).evidence().detail();
    assertThat(copy.gain()).isCloseTo(1.8, within(1e-9));
    assertThat(copy.offset()).isCloseTo(32, within(1e-6));
    assertThat(alerts.get(0).summary())
        .isEqualTo(
            "carries the same feed as a/celsius, since 1970-01-01 00:00: its values are those times 1.8 plus 32");
  }

  @Test
  void aPureGainIsToldWithoutTheOffsetThatRoundingLeaves() {
    double[] bar = room(4);
    send(search, "a/bar", bar);
    send(
        search,
        "b/psi",
        Arrays.stream(bar).map(value -> Math.rint(14_503.8 * value) / 1e3).toArray());
    assertThat(search.run().get(0).summary()).endsWith("its values are those times 14.5");
  }

  @Test
  void twoStraightLinesAreNoCopy() {
    send(search, "a", IntStream.range(0, 900).mapToDouble(i -> 60.0 * i).toArray());
    send(search, "b", IntStream.range(0, 900).mapToDouble(i -> 5_000 + 0.25 * i).toArray());
    assertThat(search.run()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "normal,30,0",
    "normal,200,0.02",
    "normal,2000,0.01",
    "normal,50000,0.01",
    "uniform,200,0.01",
    "log-normal,200,0.01",
    "rounded,200,0",
    "peaks,2000,0.005"
  })
  void noisyCopiesOfBatchesAreFoundAndLikeSensorsAreNot(String shape, int size, double noise) {
    DoubleSupplier sample =
        switch (shape) {
          case "uniform" -> random::nextDouble;
          case "log-normal" -> () -> Math.exp(random.nextGaussian());
          case "rounded" -> () -> Math.rint(3 * random.nextGaussian());
          case "peaks" -> () -> random.nextGaussian() + 10 * random.nextInt(2);
          default -> random::nextGaussian;
        };
    Search batches = Search.ofDistributions(5 * Search.MINUTE);
    for (int minute = 0; minute < 6; minute++) {
      for (int i = 0; i < (size > 2_000 ? 6 : 100); i++) {
        double[] samples = DoubleStream.generate(sample).limit(size).toArray();
        batches.batch("s" + i, minute, samples);
        if (i < 5) {
          double spread = QuantileFunction.of(samples).spread(2);
          batches.batch(
              "z" + i,
              minute,
              Arrays.stream(samples)
                  .map(v -> v + noise * spread * random.nextGaussian())
                  .toArray());
        }
      }
    }
    assertThat(batches.firing())
        .containsExactlyInAnyOrder("z0 s0", "z1 s1", "z2 s2", "z3 s3", "z4 s4");
  }

  @ParameterizedTest
  @CsvSource({"-6, 0", "-5, 2", "3, 2", "6, 0"})
  void batchesMatchWithinTheHorizonAndDivergeAtTheirLag(int delay, int records) {
    Search batches = Search.ofDistributions(5 * Search.MINUTE);
    for (int minute = 10; minute < 40; minute++) {
      double[] samples = normal(50);
      batches.batch("a", minute, samples);
      batches.batch("b", minute + delay, minute < 25 ? samples : normal(50));
    }
    assertThat(batches.run())
        .extracting(alert -> alert.time() / Search.MINUTE - delay)
        .isEqualTo(List.of(11L, 27L).subList(0, records));
  }

  @Test
  void aThousandCopiesOfOneFeedFollowItsFirstName() {
    for (int minute = 0; minute < 2; minute++) {
      double[] feed = normal(50);
      for (int i = 1_000; i < 2_000; i++) {
        search.batch("c" + i, minute, feed);
      }
    }
    assertThat(search.run()).hasSize(999).allMatch(alert -> alert.match().equals("c1000"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.005, 0.0002})
  void ofTwentyPressesThatMakeOnePartOnlyTheCopyMatches(double noise) {
    Search presses = Search.ofCurves();
    for (int minute = 0; minute < 30; minute++) {
      for (int press = 10; press < 30; press++) {
        double force = 1 + noise * random.nextGaussian();
        double[] stroke =
            IntStream.range(0, 200)
                .mapToDouble(i -> force * Math.sin(i / 63.3) + noise * random.nextGaussian())
                .toArray();
        presses.curve("press" + press, minute, stroke);
        if (press == 17) {
          presses.curve("spare", minute, stroke);
        } else if (press == 18) {
          presses.curve(
              "volts", minute, Arrays.stream(stroke).map(value -> 4 + 16 * value).toArray());
        }
      }
    }
    assertThat(presses.firing()).containsExactly("spare press17", "volts press18");
  }

  @Test
  void aHistogramsEvidenceIsItsCounts() {
    for (int minute = 0; minute < 300; minute++) {
      for (int i = 0; i < 10; i++) {
        long slow = random.doubles(300).filter(draw -> draw < 0.15).count();
        QuantileFunction histogram =
            Histogram.of(new double[] {0, 500, 300.0 - slow, 500, 1_000, (double) slow}, 0, 6)
                .sketch()
                .quantiles();
        search.record("query" + i, minute, histogram, 300, Window.Source.HISTOGRAM);
        if (i == 0) {
          search.record("twin", minute, histogram, 300, Window.Source.HISTOGRAM);
        }
      }
    }
    assertThat(search.firing()).containsExactly("twin query0");
  }
}
