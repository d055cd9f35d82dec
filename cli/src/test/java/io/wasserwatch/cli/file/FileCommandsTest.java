package io.wasserwatch.cli.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import io.wasserwatch.detect.window.NearestScan;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.Match;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCommandsTest {
  @Test
  void inspectCountsWhatIsThereAndWhatIsMissing() {
    String csv = "time,a,b\n2014-02-14 14:30:00,1.5,\n2014-02-14 14:31:00,-2,7\n";
    assertThat(Outcome.withInput(csv, "inspect", "-").json())
        .containsExactly(
            Outcome.parse(
                """
                {"stream":"a","kind":"reading","count":2,"missing":0,"min":-2.0,"max":1.5,
                 "first":"2014-02-14T14:30:00Z","last":"2014-02-14T14:31:00Z"}"""),
            Outcome.parse(
                """
                {"stream":"b","kind":"reading","count":1,"missing":1,"min":7.0,"max":7.0,
                 "first":"2014-02-14T14:31:00Z","last":"2014-02-14T14:31:00Z"}"""));
  }

  @Test
  void standardInputIsCalledStdinInNotesErrorsAndDeadLetters(@TempDir Path folder)
      throws IOException {
    Path letters = folder.resolve("letters.jsonl");
    String records = SmallFleet.batch("a", 0, 0, 2) + "\nbroken\n";
    assertThat(Outcome.withInput(records, "inspect", "-", "--dead-letters", letters).err())
        .contains("\n  stdin, line 2: ");
    assertThat(Outcome.parse(Files.readString(letters)).get("source").asText())
        .isEqualTo("stdin, line 2");
    assertThat(Outcome.withInput("time,a\n1,2\n2,3\n", "inspect", "-").err()).startsWith("stdin: ");
    assertThat(Outcome.withInput("time,a\n", "inspect", "-").err())
        .startsWith("wasserwatch: stdin: ");
  }

  @ParameterizedTest
  @CsvSource({"north.csv, north/a, stdin/a", "stdin, stdin/a, _stdin/a"})
  void standardInputIsNamedAsIfItLayBesideTheFiles(
      String name, String ofFile, String ofInput, @TempDir Path folder) throws IOException {
    String csv = "time,a,b\n1,2,4\n2,3,6\n";
    Path file = Files.writeString(folder.resolve(name), csv);
    assertThat(Outcome.withInput(csv, "inspect", file, "-", "--include", "*/a").json())
        .extracting(stream -> stream.get("stream").asText())
        .containsExactlyInAnyOrder(ofFile, ofInput);
  }

  @Test
  void aFileThatIsLeftOutIsNotBlamedOnAnother(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("data.csv"), "time,a\n1,2\n2,3\n");
    Path empty = Files.createFile(folder.resolve("empty.csv"));
    assertThat(Outcome.of("compare", folder).err()).startsWith("Left out " + empty);
  }

  @Test
  void compareGivesTheShiftBetweenShiftedStreamsClosestFirst() {
    String records =
        String.join(
            "\n",
            SmallFleet.batch("a", 0, 0, 2),
            SmallFleet.batch("b", 0, 10, 12),
            SmallFleet.batch("c", 0, 0.5),
            SmallFleet.batch("c", 1, 2.5));
    assertThat(Outcome.withInput(records, "compare", "-", "--top", 2).json())
        .extracting(
            pair -> pair.get("streams").toString(),
            pair -> pair.get("distance").asDouble(),
            pair -> pair.get("share").asDouble())
        .containsExactly(tuple("[\"a\",\"c\"]", 0.5, 0.5), tuple("[\"b\",\"c\"]", 9.5, 9.5));
  }

  @Test
  void aStreamOfCurvesCountsAsItsMeanCurveOnAnyGrid() {
    String records =
        """
        {"stream":"a","time":1772366400,"y":[0,2]}
        {"stream":"a","time":1772366401,"x":[0,0.3,1],"y":[0,1.2,4]}
        {"stream":"b","time":1772366400,"y":[0,0]}
        """;
    // The mean is 3x, whose L2 norm is √3.
    assertThat(Outcome.withInput(records, "compare", "-").json().get(0).get("distance").asDouble())
        .isCloseTo(Math.sqrt(3), within(1e-9));
  }

  @Property(seed = "1", tries = 20)
  void theClosestPairsAreThoseOfAllPairs(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.5, max = 2) double p) {
    Random random = new Random(seed);
    List<UnitFunction> curves =
        Stream.<UnitFunction>generate(() -> Curve.of(random.doubles(4).toArray()))
            .limit(30)
            .toList();
    Metric metric = Metric.lp(p);
    NearestScan<String> closest = new NearestScan<>(5, Comparator.<String>naturalOrder());
    closest.offerPairs(
        IntStream.range(0, 30).boxed().collect(Collectors.toMap(String::valueOf, curves::get)),
        metric,
        (a, b) -> a + " " + b);
    double[] all =
        IntStream.range(0, 30)
            .boxed()
            .flatMapToDouble(
                i ->
                    IntStream.range(0, i)
                        .mapToDouble(j -> metric.distance(curves.get(i), curves.get(j))))
            .sorted()
            .limit(5)
            .toArray();
    assertThat(closest.nearest().stream().mapToDouble(Match::distance).toArray())
        .containsExactly(all, within(1e-12));
  }
}
