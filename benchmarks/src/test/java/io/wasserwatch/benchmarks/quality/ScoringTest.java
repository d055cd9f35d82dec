package io.wasserwatch.benchmarks.quality;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.drift.Sensitivity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ScoringTest {
  private static final long HOUR = 3_600_000;
  private static final List<Nab.Anomaly> ANOMALY = List.of(new Nab.Anomaly(500, 599));

  @Test
  void nabGivesAHundredForTheFirstRowAndNothingForSilence() {
    assertThat(Nab.score(1000, ANOMALY, List.of(500, 550)).score()).isCloseTo(100, within(1e-9));
    assertThat(Nab.score(1000, ANOMALY, List.of()).score()).isZero();
  }

  @Test
  void nabChargesForFalseAlarmsAfterTheProbationOnly() {
    Nab.Result result = Nab.score(1000, ANOMALY, List.of(149, 150, 550, 999));
    double halfway = (2 / (1 + Math.exp(-2.5)) - 1) / (2 / (1 + Math.exp(-5)) - 1);
    assertThat(result.falseAlarms()).isEqualTo(2);
    assertThat(result.points()).isCloseTo(halfway - 0.22, within(1e-9));
  }

  @Test
  void skabCountsRowsFromTheEndOfTheWindowThatAlerts(@TempDir Path folder) throws IOException {
    StringBuilder csv = new StringBuilder("datetime;a;b;c;d;e;f;g;h;anomaly;changepoint\n");
    for (int row = 0; row < 800; row++) {
      int faulty = row >= 500 && row < 600 ? 1 : 0;
      csv.append("t;")
          .append(row % 2 + 9 * faulty)
          .append(";0".repeat(7))
          .append(';')
          .append(faulty)
          .append(";0\n");
    }
    Files.writeString(folder.resolve("run.csv"), csv);
    for (Detector detector :
        List.of(
            new WasserwatchDetector(Sensitivity.MEDIUM),
            ReferenceRule.EVIDENTLY,
            ReferenceRule.NANNYML)) {
      assertThat(Skab.read(folder).get(0).run(detector))
          .isEqualTo(new Skab.Result(100, 81, 300, 19, List.of(19)));
    }
  }

  @Test
  void anAlertFindsAnIncidentUpToThirtyRowsAfterItsEndAndIsFalseElsewhere() {
    // Of 2,400 hours the first 168 are not scored. Rows 480 and 510 are one incident, 541 is
    // another, and 2,000 is none, since it has no reading.
    double[] values = new double[2400];
    values[2000] = Double.NaN;
    BitSet labels = new BitSet();
    IntStream.of(160, 480, 510, 541, 1200, 2000).forEach(labels::set);
    Stream<AlertRows> alerts =
        IntStream.of(10, 190, 479, 539, 540, 1231, 2000)
            .mapToObj(row -> new AlertRows(row, row + 1, true));

    IncidentScore score = IncidentScore.of(new LabelledSeries(HOUR, values, labels), alerts);

    assertThat(score.incidents())
        .extracting(IncidentScore.Incident::found)
        .containsExactly(true, false, false);
    assertThat(score.falsePerDay()).isCloseTo(3 / 93.0, within(1e-12));
    assertThat(score.f1()).isEqualTo(2 / 7.0);
    assertThat(score.foundBetween(0, 45)).isEqualTo(0.5);
    assertThat(score.foundBetween(100, 200)).isNaN();
  }

  @Test
  void anAlertIsAtTheLastRowOfTheWindowOrPartInWhichAChangeBegins() {
    // Five-minute readings get windows of an hour, and the first of them is missing.
    double[] values = new double[1200];
    Arrays.setAll(values, row -> row < 12 ? Double.NaN : row % 2 + (row >= 600 ? 50 : 0));
    LabelledSeries series = new LabelledSeries(HOUR / 12, values, new BitSet());
    assertThat(series.alerts(ReferenceRule.NANNYML))
        .extracting(AlertRows::start)
        .containsExactly(611);
    assertThat(series.alerts(new WasserwatchDetector(Sensitivity.MEDIUM)))
        .extracting(AlertRows::start)
        .containsExactly(602);
  }

  @ParameterizedTest
  @CsvSource({"LEAK, 4.3", "NO_FALL_AT_NIGHT, 11.5", "SIX_HOURS_LATE, 20"})
  void aSeasonalFaultChangesThreeDaysInSixty(SeasonalFault fault, double atTwoInTheNight) {
    double[] hours = IntStream.range(0, 121 * 24).mapToDouble(hour -> hour % 24).toArray();
    LabelledSeries planted = fault.plantedIn(new LabelledSeries(HOUR, hours, new BitSet()));
    assertThat(planted.labels().stream()).isEqualTo(IntStream.range(1440, 1512).boxed().toList());
    assertThat(planted.values()[1442]).isCloseTo(atTwoInTheNight, within(1e-9));
    assertThat(planted.values()[1514]).isEqualTo(2);
  }

  @Test
  void aNumPyArchiveIsReadInTheOrderOfItsNames(@TempDir Path folder) throws IOException {
    Path archive = folder.resolve("set.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (String name : List.of("b", "a")) {
        putArray(
            zip,
            name + ":step",
            "<i8",
            "()",
            name.equals("a") ? "3c00000000000000" : "2c01000000000000");
        putArray(zip, name + ":x", "<f4", "(3, 1)", "cdcccc3d" + "0000c07f" + "00000000");
        putArray(zip, name + ":labels", "|b1", "(3,)", "000001");
      }
    }
    List<LabelledSeries> series = LabelledSeries.read(archive);
    assertThat(series).extracting(LabelledSeries::stepMillis).containsExactly(60_000L, 300_000L);
    assertThat(series.get(0).values()).containsExactly(0.1, Double.NaN, 0);
    assertThat(series.get(0).labels().stream()).containsExactly(2);
  }

  private static void putArray(
      ZipOutputStream zip, String name, String type, String shape, String hex) throws IOException {
    String header = "{'descr': '%s', 'fortran_order': False, 'shape': %s, }".formatted(type, shape);
    zip.putNextEntry(new ZipEntry(name + ".npy"));
    zip.write(HexFormat.of().parseHex("934e554d5059" + "0100" + "7600"));
    zip.write(String.format("%-117s\n", header).getBytes(US_ASCII));
    zip.write(HexFormat.of().parseHex(hex));
  }

  @ParameterizedTest
  @EnumSource
  void aForestFindsAGrossFault(ForestDetector forest) {
    Random random = new Random(1);
    SampleStream stream =
        SampleStream.draw(
            61, 24, window -> random.doubles(12).map(x -> window == 60 ? x + 50 : x).toArray());
    assertThat(forest.episodes(stream)).anyMatch(episode -> episode.end() == 61);
  }
}
