package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.fromTopic;
import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.json.NativeJson;
import io.wasserwatch.format.recognition.MessageDecoder;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeJsonTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'stream':'a','time':'2026-01-01T01:00:00+01:00','value':4.2} | a 2026-01-01T00:00:00Z [4.2]
      {'stream':'a','time':1767225600,'value':1}                    | a 2026-01-01T00:00:00Z [1.0]
      {'stream':'a','time':1767225600.001,'value':1}                | a 2026-01-01T00:00:00.001Z [1.0]
      {'stream':'a','time':1767225600001999,'value':1}              | a 2026-01-01T00:00:00.001Z [1.0]
      {'stream':'a','time':'1767225600001999999','value':'1'}       | a 2026-01-01T00:00:00.001Z [1.0]
      {'value':1}                                                   | key 2026-03-01T12:00:00Z [1.0]
      {'stream':'a','group':'g','value':null,'battery':3}           | a in g 2026-03-01T12:00:00Z [] missing 1
      {'stream':'a','values':[1,null,NaN,-200,2]}                   | a 2026-03-01T12:00:00Z batch [1.0, 2.0] missing 3
      {'stream':'a','x':[10,12,20],'y':[0,9,3]}                     | a 2026-03-01T12:00:00Z curve [0.0, 0.2, 1.0, 0.0, 9.0, 3.0]
      {'stream':'a','y':[null,9,3]}                                 | a 2026-03-01T12:00:00Z curve [0.0, 0.5, 1.0, 9.0, 9.0, 3.0] missing 1
      {'stream':'a','counter':7}                                    | a 2026-03-01T12:00:00Z counter [0.0, 7.0]
      {'stream':'a','value':1,'counter':'x'}                        | a 2026-03-01T12:00:00Z [1.0]
      {'stream':'a','buckets':[[0,1,2],[1,2,0]]}                    | a 2026-03-01T12:00:00Z histogram [0.0, 1.0, 2.0]
      {'stream':'a','since':5,'buckets':[[0,1,2]]}                  | a 2026-03-01T12:00:00Z cumulative-histogram [5000.0, 0.0, 1.0, 2.0]
      {'stream':'old','time':'1970-01-01T00:00:02Z','value':1}      | old 1970-01-01T00:00:02Z [1.0]
      """)
  void recordsAreReadAndSurviveBeingWritten(String record, String expected) {
    Taken taken = fromTopic(json(record), "missing=-200");
    assertThat(taken.lines()).containsExactly(expected);
    assertThat(fromTopic(new String(NativeJson.encode(taken.observations.get(0)), UTF_8)).lines())
        .containsExactly(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      not json                                                | SYNTAX | neither
      {'stream':'a','time':                                   | SYNTAX | broken JSON
      {'stream':'a','value':1} {'stream':'b','value':1}       | SYNTAX | more follows
      null                                                    | SYNTAX | bare
      42                                                      | SYNTAX | bare
      {'stream':'a'}                                          | VALUE  | no samples
      {'stream':'a','values':[]}                              | VALUE  | no samples
      {'stream':'a','value':'high'}                           | VALUE  | --missing
      {'stream':'a','value':1e999}                            | VALUE  | infinite
      {'stream':'a','values':[1,1e101]}                       | LIMIT  | beyond
      {'stream':'a','x':[0,1],'y':[1,2,3]}                    | VALUE  | x has 2 points
      {'stream':'a','x':[1,0],'y':[1,2]}                      | VALUE  | must not fall
      {'stream':'a','time':'soon','value':1}                  | TIME   | not a time
      {'stream':'a','time':'01/02/2026','value':1}            | TIME   | --date-order
      {'stream':'a','time':'2999-01-01T00:00:00Z','value':1}  | TIME   | ten years
      {'stream':'\\ud800','value':1}                          | STREAM | Unicode
      """)
  void anUnusableRecordIsOneDeadLetterWithItsBytes(
      String record, DeadLetter.Cause cause, String reason) {
    Taken taken = fromTopic(json(record));
    assertThat(taken.records).isZero();
    assertThat(taken.letters)
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.cause()).isEqualTo(cause);
              assertThat(letter.reason()).contains(reason);
              assertThat(letter.source()).isEqualTo("topic topic, partition 2, offset 7");
              assertThat(letter.original()).isEqualTo(json(record).getBytes(UTF_8));
            });
  }

  @Test
  void theDomainFixesTheRangeOfCurves() {
    assertThat(
            fromTopic(json("{'x':[1,3,5],'y':[2,4,8]}"), "domain=0,4")
                .observations
                .get(0)
                .numbers())
        .containsExactly(0, 0.25, 0.75, 1, 2, 2, 4, 6);
  }

  @Test
  void readingsOfCountersAreMarkedAndRenamed() {
    for (String record : List.of(json("{'stream':'m/n','value':7}"), "m n=7i")) {
      assertThat(fromTopic(record, "rate=m/*").lines())
          .containsExactly("m/n/rate 2026-03-01T12:00:00Z counter [0.0, 7.0]");
    }
  }

  @Test
  void tombstonesAndBlanksAreSkipped() {
    MessageDecoder decoder = new MessageDecoder(Taken.settings());
    for (byte[] value : new byte[][] {null, {}, {'\n', ' '}}) {
      Taken taken = fromTopic(value, decoder);
      assertThat(taken.records + taken.letters.size()).isZero();
    }
  }

  @Test
  void patternsChooseStreams() {
    MessageDecoder decoder = new MessageDecoder(Taken.settings("include=pump*", "exclude=*/rpm"));
    for (String samples : List.of("'value':1", "'values':[1]")) {
      assertThat(
              Stream.of("pump/bar", "pump/rpm", "tank/bar")
                  .flatMap(
                      name ->
                          fromTopic(
                              json("{'stream':'" + name + "'," + samples + "}").getBytes(UTF_8),
                              decoder)
                              .streams()
                              .stream()))
          .containsExactly("pump/bar");
    }
  }

  @Test
  void aPatternFitsHoweverItsAccentsAndThoseOfTheNameAreWritten() {
    List<String> spellings = List.of("Süd", "Su\u0308d");
    for (String pattern : spellings) {
      for (String name : spellings) {
        for (String samples : List.of("'value':1", "'values':[1]")) {
          assertThat(
                  fromTopic(json("{'stream':'" + name + "'," + samples + "}"), "include=" + pattern)
                      .streams())
              .containsExactly("Süd");
        }
      }
    }
  }

  @Test
  void moreNamesThanTheScannerRemembersStayApart() {
    MessageDecoder decoder = new MessageDecoder(Taken.settings());
    for (int i = 0; i < 300_000; i++) {
      for (String name : List.of("s" + i, "s" + i / 2)) {
        byte[] record = ("{\"stream\":\"" + name + "\",\"value\":7}").getBytes(UTF_8);
        assertThat(fromTopic(record, decoder).streams()).containsExactly(name);
      }
    }
  }

  @Test
  void aCounterIsChosenByEitherOfItsNames() {
    for (String record : List.of(json("{'stream':'m/n','value':7}"), "m n=7i")) {
      for (String name : List.of("m/n", "m/n/rate")) {
        assertThat(fromTopic(record, "rate=m/*", "include=" + name).streams())
            .containsExactly("m/n/rate");
        assertThat(fromTopic(record, "rate=m/*", "exclude=" + name).streams()).isEmpty();
      }
    }
  }

  @Test
  void aNameThatGrowsPastTheLimitWhenItIsNormalisedIsADeadLetter() {
    // Unicode's eighth note becomes a head, a stem and a flag.
    String name = Character.toString(0x1D160).repeat(Limits.NAME / 2);

    assertThat(fromTopic(json("{'stream':'" + name + "','value':1}")).lines())
        .containsExactly("more than 4,096 characters in a name");
  }

  @Test
  void aNameThatWasSeenBeforeIsTheSameString() {
    MessageDecoder decoder = new MessageDecoder(Taken.settings());
    IntFunction<String> name =
        i ->
            fromTopic(json("{'stream':'s" + i + "','value':1}").getBytes(UTF_8), decoder)
                .streams()
                .get(0);
    List<String> first = IntStream.range(0, 5_000).mapToObj(name).toList();
    for (int i = 0; i < first.size(); i++) {
      assertThat(name.apply(i)).isEqualTo("s" + i).isSameAs(first.get(i));
    }
  }

  @Test
  void aDeadLetterKeepsTextAsTextAndOtherBytesAsBase64() {
    assertThat(
            new String(
                new DeadLetter(DeadLetter.Cause.TIME, "why", "here", "a\n\"ü".getBytes(UTF_8))
                    .toJson(),
                UTF_8))
        .isEqualTo(json("{'reason':'why','source':'here','cause':'time','original':'a\\n\\'ü'}"));
    assertThat(
            new String(
                new DeadLetter(DeadLetter.Cause.SYNTAX, "why", "here", new byte[] {-1, -2})
                    .toJson(),
                UTF_8))
        .endsWith(json("'original_base64':'//4='}"));
  }
}
