package io.wasserwatch.job.option.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.WindowOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagsTest {
  @TempDir Path folder;

  private static Settings parse(String... args) {
    return Flags.parse(JobOptions.SECTIONS, args);
  }

  private String file(String yaml) throws IOException {
    return Files.writeString(folder.resolve("options.yaml"), yaml).toString();
  }

  @Test
  void aFlagWinsOverTheFileAndTheFileOverTheDefault() throws IOException {
    Settings settings = parse("--config", file("lateness: 1m\nidle: 2m\n"), "--idle", "5s");
    assertThat(WindowOptions.tolerance(settings)).isEqualTo(new TimeTolerance(60_000, 5_000));
    assertThat(settings.get(WindowOptions.WINDOW)).isEqualTo("auto");
  }

  @Test
  void aNoBreakSpaceIsASpaceAndALegacyCodePageIsNamed() throws IOException {
    assertThat(parse("--config", file("window:\u00A05m")).get(WindowOptions.WINDOW))
        .isEqualTo("5m");
    Path legacy = Files.write(folder.resolve("old.yaml"), "# Kühler".getBytes("windows-1252"));
    assertThatThrownBy(() -> parse("--config", legacy.toString()))
        .hasMessageContaining("save it as UTF-8");
  }

  @Test
  void valuesAreTakenAsTheyAreWrittenAndAnAliasAsItsAnchor() throws IOException {
    Settings settings =
        parse("--config", file("topic: [2024_01, 010, 1.10]\nlateness: &both 1m\nidle: *both"));

    assertThat(KafkaOptions.inputTopics(settings)).containsExactly("2024_01", "010", "1.10");
    assertThat(WindowOptions.tolerance(settings)).isEqualTo(new TimeTolerance(60_000, 60_000));
  }

  @Test
  void whereAGroupAndAPatternClashTheGroupGivesWay() throws IOException {
    String yaml = "window: 1m\ngroups: {north: {slide: 10s}}\nstreams: {pump: {window: 200}}";
    Rules rules = new Rules(parse("--config", file(yaml)));

    assertThat(rules.of("pump", "north").window(Observation.Kind.READING, WindowSpec.RECORD))
        .isEqualTo(new WindowSpec(WindowSpec.Unit.COUNT, 200, 200));
    assertThat(rules.of("tank", "north").window(Observation.Kind.READING, WindowSpec.RECORD))
        .isEqualTo(new WindowSpec(WindowSpec.Unit.TIME, 60_000, 10_000));
  }

  @Test
  void aStreamPatternWinsOverAGroupAndAGroupOverTheRest() throws IOException {
    String yaml =
        """
        streams:
          "pump-*/flow": {window: 3m}
        groups:
          north: {window: 2m, detect: [drift]}
        """;
    Rules rules = new Rules(parse("--config", file(yaml), "--window", "1m"));
    BiFunction<String, String, Long> minutes =
        (stream, group) ->
            rules.of(stream, group).window(Observation.Kind.READING, WindowSpec.RECORD).length()
                / 60_000;
    assertThat(minutes.apply("tank", "")).isEqualTo(1);
    assertThat(minutes.apply("tank", "north")).isEqualTo(2);
    assertThat(minutes.apply("pump-7/flow", "north")).isEqualTo(3);
    assertThat(rules.of("pump-7/flow", "north").detects(Alert.Type.NEAR_DUPLICATE)).isFalse();
    assertThat(rules.of("pump-7/flow", "south").detects(Alert.Type.NEAR_DUPLICATE)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "warmup: 4 | unknown key 'warmup'; did you mean 'warm-up'?",
        "groups: {a: {raduis: 1}} | did you mean 'radius'?",
        "groups: {a: {lateness: 1s}} | lateness holds for the whole job",
        "window: soon | window cannot be 'soon'",
        "window: | window needs a plain value",
        "[1, 2] | must hold lines of the form",
        "{idle: 1s, idle: 2s} | 'idle' comes again in line 1",
        "exclude: *_raw | put quotes around a name or a value that begins with *",
        "streams: {*/flow: {}} | put quotes around a name or a value that begins with *",
        "window: [1m | not YAML near line 1"
      })
  void aMistakeInTheFileIsNamed(String yaml, String message) throws IOException {
    String path = file(yaml);
    assertThatThrownBy(() -> parse("--config", path))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(path)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--windw 1m | did you mean '--window'?",
        "--name --schema-registry=http://me:secret@localhost | but found '--schema-registry'; see",
        "--window 0 | from 1 to",
        "--window 1m --slide 7s | must divide",
        "--window 1m --slide 10 | both be durations",
        "--slide 10s | --slide needs a --window",
        "--metric w3 | w1, w2 or one between",
        "--curve-metric l0.2 | l0.5 to l2",
        "--radius 0 | a distance above 0",
        "--radius NaN | write a number",
        "--recall 1 | write a chance",
        "--detect drfit | choose from drift, near-duplicate",
        "--embedding chebyshev --metric w1 | --embedding chebyshev",
        "--kafka localhost | HOST:PORT",
        "--topic a/b | a topic's name"
      })
  void aWrongFlagIsRefusedWithTheCure(String line, String message) {
    assertThatThrownBy(() -> Rules.check(parse(line.split(" "))))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @Property(seed = "1", tries = 200)
  void aDurationReadsBackAsItIsWritten(@ForAll @LongRange(min = 0, max = 1_000_000) long seconds) {
    assertThat(Values.millis(Values.duration(500 * seconds))).isEqualTo(500 * seconds);
  }

  @Property(seed = "1", tries = 2000)
  void aGlobMatchesAsItsRegularExpressionDoes(
      @ForAll @Chars({'a', '/', '*', '?'}) @StringLength(max = 6) String pattern,
      @ForAll @Chars({'a', '/', 'b'}) @StringLength(max = 6) String name) {
    assertThat(new Glob(pattern).matches(name))
        .isEqualTo(name.matches(pattern.replace("?", ".").replace("*", ".*")));
  }
}
