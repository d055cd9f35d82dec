package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.format.recognition.MessageDecoder;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final String GOOD = json("{'stream':'a','time':1,'value':1}\n");

  /** Reads files in a process of its own, and prints what each gave. */
  public static void main(String[] files) throws IOException {
    for (String file : files) {
      Taken taken = Taken.fromFile(Path.of(file));
      System.out.println(
          taken.observations.stream().mapToInt(one -> one.numbers().length).sum() + " samples");
      taken.letters.forEach(letter -> System.out.println(letter.reason()));
    }
  }

  @Test
  void recordsPastALimitAreDeadLettersUnderASmallHeap(@TempDir Path folder) throws Exception {
    Path records = folder.resolve("records");
    try (Writer out = Files.newBufferedWriter(records)) {
      out.write(GOOD.repeat(1_000));
      out.write(json("{'stream':'a','time':1,'values':[1") + ",1".repeat(1_999_999) + "]}\n");
      out.write(json("{'stream':'a','time':1,'values':[1") + ",1".repeat(2_000_000) + "]}\n");
      out.write(json("{'stream':'a','time':1,'values':") + "[".repeat(1_000_000) + "\n");
      out.write(json("{'time':1,'junk':[[]") + ",{}".repeat(5_000_000) + "]}\n");
      out.write(GOOD.replace("\"a\"", '"' + "n".repeat(4_096) + '"'));
      out.write(GOOD.replace("\"a\"", '"' + "n".repeat(4_097) + '"'));
      for (int i = 0; i < 70; i++) {
        out.write("x".repeat(1 << 20));
      }
      out.write("\n" + GOOD);
    }
    Path table =
        Files.writeString(
            folder.resolve("table"), "time,a\n1,1\n2,2\n" + "1,".repeat(5_000_000) + "\n3,3\n");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                records.toString(),
                table.toString())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8).lines())
        .as(Files.readString(folder.resolve("errors")))
        .containsExactly(
            "2001002 samples",
            "more than 2,000,000 samples in one record",
            "more than 64 levels of nesting",
            "more than 4,100,000 values in one record",
            "more than 4,096 characters in a name",
            "more than 64 MiB in one record",
            "3 samples",
            "more than 100,000 columns");
    assertThat(child.waitFor()).isZero();
  }

  @Test
  void anAvroRecordCannotClaimMoreThanItHolds() {
    byte[] billions = {-2, -1, -1, -1, 15};
    for (String type :
        List.of(
            "'string'", "{'type':'array','items':'double'}", "{'type':'array','items':'null'}")) {
      String schema =
          json("{'type':'record','name':'R','fields':[{'name':'a','type':" + type + "}]}");
      assertThat(
              Taken.fromTopic(billions, new MessageDecoder(Taken.settings("avro-schema=" + schema)))
                  .letters)
          .hasSize(1);
    }
  }
}
