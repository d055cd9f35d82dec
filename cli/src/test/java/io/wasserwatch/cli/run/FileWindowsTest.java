package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWindowsTest {
  private static final long START = 1_767_225_600_000L;
  private static final long MINUTE = 60_000;

  @TempDir Path folder;

  private static Stream<String> readings(String stream, int count, LongUnaryOperator time) {
    return LongStream.range(0, count)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "{\"stream\":\"%s\",\"time\":%d,\"value\":%d}",
                    stream,
                    START + time.applyAsLong(i),
                    i % 7));
  }

  private Path write(String name, Stream<String> one, Stream<String> other) throws IOException {
    return Files.write(folder.resolve(name), Stream.concat(one, other).toList());
  }

  private static String said(Path input) {
    Outcome outcome = Outcome.of("run", input, "--detect", "drift", "--warm-up", 8);
    assertThat(outcome.exit()).as(outcome.err()).isZero();
    return outcome.err();
  }

  @Test
  void eachStreamOfALongFileGetsItsOwnLengthEvenOneThatIsBrief() throws IOException {
    Path file =
        write(
            "long.jsonl",
            readings("slow", 500, i -> 5 * MINUTE * i),
            readings("brief", 100, i -> 1_000 * i));
    assertThat(said(file))
        .contains("Windows of 1h for 'slow'; drift is judged after a stream's first 8h.")
        .contains("Windows of 1m for 'brief';")
        .doesNotContain("shorter than on a topic");
  }

  @Test
  void onlyTheShortFileGetsShorterWindowsAndItsLikeStreamsKeepOneLength() throws IOException {
    write("long.jsonl", readings("c", 500, i -> MINUTE * i), Stream.of());
    write("short.jsonl", readings("a", 170, i -> MINUTE * i), readings("b", 30, i -> MINUTE * i));
    assertThat(said(folder))
        .contains("Windows of 15m for 'c';")
        .contains("Windows of 10m for 'a', 'b';")
        .contains("after the warm-up, for short.jsonl;");
  }

  @Test
  void aFileOfManyShortBurstsIsNotShort() throws IOException {
    Path file =
        write("bursts.jsonl", readings("a", 600, i -> i / 20 * MINUTE + i % 20), Stream.of());
    assertThat(said(file)).contains("Windows of 1m for 'a';", "30 windows");
  }
}
