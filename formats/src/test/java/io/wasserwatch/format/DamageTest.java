package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.recognition.MessageDecoder;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.function.UnitFunction;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Feeds each decoder records and files with seeded damage. */
@Timeout(120)
class DamageTest {
  private static final String READING =
      json("{'stream':'pump-7/ü','time':1767225600000,'group':'g','value':-4.25e1}");
  private static final List<String> RECORDS =
      Stream.of(
              READING,
              "{'stream': 'a', 'time': '2026-01-01T00:00:00.5+01:00', 'value': 10}",
              "{'stream':'a','time':1,'values':[-0,1234567.1234567,0.5e-3, 20]}",
              "{'stream':'a','time':1,'values':[1,null,2.5]}",
              "{'stream':'a','time':1,'x':[0,1,2],'y':[1,null,2.5]}",
              "cpu,host=a\\ b idle=1.5,n=2i,s='x y',up=t 1767225600000000000",
              "{'metrics':[{'fields':{'v':1},'name':'m','tags':{'a':'b'},'timestamp':1}]}",
              "[{'bn':'d:','bt':1767225600,'n':'u','v':1},{'n':'u','u':'A','t':-1,'v':2}]",
              "{'schema':{'fields':[{'field':'v','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'v':'+y4=','ts':1}}",
              "{'device':{'id':7},'time':'Mar 10, 2024 2:05 PM EST','data':[{'name':'t','value':1}],'wave':[1,2]}",
              "{'stream':'a','time':2,'since':1,'buckets':[[0,1,2],[1,2.5,30]]}",
              "{'resourceMetrics':[{'scopeMetrics':[{'metrics':[{'name':'m','exponentialHistogram':{'dataPoints':[{'scale':2,'max':9,'positive':{'offset':1,'bucketCounts':[5,1]}}]}},{'name':'n','histogram':{'dataPoints':[{'explicitBounds':[1,2],'bucketCounts':[3,1,4]}]}}]}]}]}",
              OtlpTest.JSON)
          .map(Taken::json)
          .toList();
  private static final List<String> TABLES =
      List.of(
          "title\nDate;Time;a;b\n13/03/24;09.00.00;1,5;\"x\"\n13/03/24;10.00.00;2,5;y\n14/03/24;11.00.00;NA;z\n",
          "stream,time,value\na,2024-03-13T09:00:00Z,1 kW\nb,2024-03-13T09:00:00Z,2 W\n",
          "year month day hour v\n2024 3 13 9 1.5\n2024 3 13 10 2.5\n",
          "#group,false\n,result,table,_time,_value,_field\n,,0,2024-03-13T09:00:00Z,1,f\n",
          "@classLabel true a\n@data\n1,2,3:4,5:a\n");
  private static final byte[] TELLING = "\0\n\r\t \"\\,;:=#.-+eE019{}[]".getBytes(UTF_8);

  private final Random random = new Random(1);

  private byte[] damaged(byte[] whole) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int at = random.nextInt(whole.length + 1);
    int beyond = Math.min(whole.length, at + random.nextInt(6));
    out.write(whole, 0, at);
    switch (random.nextInt(5)) {
      case 0 -> out.write(random.nextInt(256));
      case 1 -> out.write(whole, at / 2, beyond - at / 2);
      case 2 -> beyond = random.nextInt(4) == 0 ? whole.length : beyond;
      default -> {
        out.write(TELLING[random.nextInt(TELLING.length)]);
        beyond = Math.min(beyond, at + random.nextInt(2));
      }
    }
    out.write(whole, beyond, whole.length - beyond);
    return random.nextInt(3) == 0 ? damaged(out.toByteArray()) : out.toByteArray();
  }

  private static void assertSound(Taken taken, byte[] input) {
    String shown = new String(input, UTF_8);
    for (DeadLetter letter : taken.letters) {
      assertThat(letter.reason()).as(shown).doesNotStartWith("unforeseen").hasLineCount(1);
    }
    for (Observation one : taken.observations) {
      assertThat(
              DoubleStream.of(one.numbers())
                  .allMatch(x -> Math.abs(x) <= UnitFunction.MAX_MAGNITUDE))
          .as(shown)
          .isTrue();
    }
  }

  private void assertEachIsCounted(byte[] whole, MessageDecoder decoder) {
    assertThat(Taken.fromTopic(whole, decoder).observations).isNotEmpty();
    for (int i = 0; i < 1_000; i++) {
      byte[] input = damaged(whole);
      Taken taken = Taken.fromTopic(input, decoder);
      assertSound(taken, input);
      boolean blank = RecordBytes.skipBlank(input, 0, input.length) == input.length;
      assertThat(Math.max(taken.records, taken.letters.size())).isEqualTo(blank ? 0 : 1);
    }
  }

  @Test
  void aDamagedRecordIsReadOrBecomesOneDeadLetter() throws IOException {
    MessageDecoder decoder = new MessageDecoder(Taken.settings());
    RECORDS.forEach(record -> assertEachIsCounted(record.getBytes(UTF_8), decoder));
    assertEachIsCounted(OtlpTest.protobuf(), decoder);
    assertEachIsCounted(
        AvroTest.encoded(), new MessageDecoder(Taken.settings("avro-schema=" + AvroTest.SCHEMA)));
  }

  @Test
  void theFastPathAgreesWithTheParser() {
    MessageDecoder decoder = new MessageDecoder(Taken.settings());
    for (int i = 0; i < 20_000; i++) {
      byte[] input = damaged(RECORDS.get(i % 3).getBytes(UTF_8));
      if (input.length > 1 && input[0] == '{') {
        // The fast path declines a tab.
        byte[] slow = new byte[input.length + 1];
        System.arraycopy(input, 1, slow, 2, input.length - 1);
        slow[0] = '{';
        slow[1] = '\t';
        assertThat(Taken.fromTopic(input, decoder).lines())
            .as(new String(input, UTF_8))
            .isEqualTo(Taken.fromTopic(slow, decoder).lines());
      }
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedInOneLine(@TempDir Path folder) throws IOException {
    List<byte[]> files = new ArrayList<>(List.of(OtlpTest.protobuf(), AvroTest.container()));
    Stream.concat(TABLES.stream(), RECORDS.stream().map(record -> (record + "\n").repeat(2)))
        .forEach(text -> files.add(text.getBytes(UTF_8)));
    for (int i = 0; i < 60 * files.size(); i++) {
      byte[] input = damaged(files.get(i % files.size()));
      try {
        assertSound(Taken.fromFile(Files.write(folder.resolve("t"), input)), input);
      } catch (RunException refusal) {
        assertThat(refusal.getMessage()).hasLineCount(1);
      }
    }
  }

  @Test
  void everyDamagedRowOfATableIsAccountedFor(@TempDir Path folder) throws IOException {
    String row = "2024-03-13 09:00:00,1.5,2.5";
    List<String> rows = new ArrayList<>(Collections.nCopies(5_000, row));
    for (int i = 100; i < rows.size(); i += 5) {
      String broken = new String(damaged(row.getBytes(UTF_8)), UTF_8).replaceAll("[\r\n\"#]", "x");
      rows.set(i, broken.matches("[\\x00-\\x20,]*") ? row : broken);
    }
    Taken taken =
        Taken.fromFile(
            Files.writeString(folder.resolve("t"), "time,a,b\n" + String.join("\n", rows)));
    // A row with one bad cell is both a record and a dead letter.
    long halves = 2L * taken.records - taken.observations.size();
    assertThat(taken.records + taken.letters.size() - halves).isEqualTo(rows.size());
  }
}
