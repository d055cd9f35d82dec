package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.fromTopic;
import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.recognition.MessageDecoder;
import java.util.List;
import org.junit.jupiter.api.Test;

class DialectsTest {
  private static final String NEW_YEAR = " 2026-01-01T00:00:00Z ";
  private static final String SENT = " 2026-03-01T12:00:00Z ";

  @Test
  void aSeriesHasOneNameInLineProtocolAndInTelegrafsJson() {
    String metric =
        "{'fields':{'idle':97.5,'up':true},'name':'cpu','tags':{'host':'a','cpu':'0'},'timestamp':1767225600}";
    for (String record :
        List.of(
            "cpu,host=a,cpu=0 idle=97.5,up=t 1767225600000000000",
            json(metric),
            json("{'metrics':[" + metric + "]}"))) {
      assertThat(fromTopic(record).lines())
          .containsExactly("cpu/cpu=0,host=a/idle" + NEW_YEAR + "[97.5]");
      assertThat(fromTopic(record, "group-field=host").observations.get(0).group()).isEqualTo("a");
    }
  }

  @Test
  void lineProtocolHasEscapesStringsCommentsAndLargeIntegers() {
    assertThat(
            fromTopic(
                    "my\\ m,t\\=k=a\\,b s=\"x \\\" ,\ny\",f\\ 1=-2i,big=18446744073709551615u\nm v=1e3\n")
                .lines())
        .containsExactly(
            "my m/t=k=a,b/f 1" + SENT + "[-2.0]",
            "my m/t=k=a,b/big" + SENT + "[1.8446744073709552E19]",
            "m/v" + SENT + "[1000.0]");
    assertThat(fromTopic("# note\nm v=1").lines()).containsExactly("m/v" + SENT + "[1.0]");
  }

  @Test
  void aBrokenLineSpoilsNoOther() {
    assertThat(fromTopic("m a=1\nm b\nm c=3").lines())
        .containsExactly(
            "m/a" + SENT + "[1.0]",
            "m/c" + SENT + "[3.0]",
            "broken line protocol: a field must be written key=value");
  }

  @Test
  void aMetricWithoutNumbersIsCountedAndIsNoFault() {
    Taken taken = fromTopic(json("{'fields':{},'name':'m','tags':{},'timestamp':1}"));
    assertThat(taken.records).isOne();
    assertThat(taken.lines()).isEmpty();
  }

  @Test
  void senmlBasesHoldUntilTheyChangeAndSmallTimesAreRelative() {
    assertThat(
            fromTopic(
                    json(
                        "[{'bn':'d:','bt':1767225600,'bu':'V','bv':10,'n':'u','v':1},{'n':'u','u':'A','t':-1,'v':2},"
                            + "{'n':'door','vb':true},{'bn':'e:','bt':0,'n':'u','t':-60,'v':3}]"))
                .lines())
        .containsExactly(
            "d:u/V" + NEW_YEAR + "[11.0]",
            "d:u/A 2025-12-31T23:59:59Z [12.0]",
            "e:u/V 2026-03-01T11:59:00Z [13.0]");
    assertThat(fromTopic(json("[{'n':'a','v':1},{'n':'a','v':1,'scale_':2}]")).lines())
        .singleElement()
        .asString()
        .contains("scale_");
  }

  @Test
  void connectsEnvelopeIsOpenedWithItsDecimalsAndTimes() {
    String schema =
        "{'type':'struct','fields':[{'field':'level','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}},"
            + "{'field':'ts','name':'org.apache.kafka.connect.data.Timestamp'}]}";
    assertThat(
            fromTopic(
                    json(
                        "{'schema':"
                            + schema
                            + ",'payload':{'device':'d','ts':5000,'level':'+y4='}}"))
                .lines())
        .containsExactly("d/level 1970-01-01T00:00:05Z [-12.34]");
  }

  @Test
  void eachNumberOfOtherJsonIsAStream() {
    assertThat(
            fromTopic(
                    json(
                        "{'deviceId':'d','ts':1767225600,'seq':9,'fw':'1.2','env':{'t':21.5},'x':1,'wave':[1,2]}"))
                .lines())
        .containsExactly(
            "d/env.t" + NEW_YEAR + "[21.5]",
            "d/x" + NEW_YEAR + "[1.0]",
            "d/wave" + NEW_YEAR + "batch [1.0, 2.0]");
    assertThat(fromTopic(json("{'x':1,'y':2}")).streams()).containsExactly("key/x", "key/y");
    assertThat(fromTopic(json("{'ts':1767225600000,'values':{'t':1}}")).lines())
        .containsExactly("key/values.t" + NEW_YEAR + "[1.0]");
  }

  @Test
  void objectsInAListInheritSourceAndTime() {
    assertThat(
            fromTopic(
                    json(
                        "{'device':{'id':7},'time':1767225600,'data':[{'name':'t','value':1},{'name':'p','value':'2'}],'phases':[{'u':3}]}"))
                .lines())
        .containsExactly(
            "7/t" + NEW_YEAR + "[1.0]",
            "7/p" + NEW_YEAR + "[2.0]",
            "7/phases.0/u" + NEW_YEAR + "[3.0]");
  }

  @Test
  void aListOfTimesTimesTheListsBesideIt() {
    for (String time : List.of("time", "timestamps")) {
      assertThat(
              fromTopic(
                      json("{'stream':'a','" + time + "':[1767225600,1772366400],'values':[1,2]}"))
                  .lines())
          .containsExactly("a" + NEW_YEAR + "[1.0]", "a" + SENT + "[2.0]");
    }
  }

  @Test
  void optionsNameTheFields() {
    String[] options = {
      "stream-field=who.plant who.line",
      "time-field=meta.at",
      "value-field=m.bar",
      "group-field=kind"
    };
    assertThat(
            fromTopic(
                    json(
                        "{'who':{'line':2,'plant':'p'},'meta':{'at':'1 Jan 2026'},'kind':'k','m':{'bar':'4.5','other':1}}"),
                    options)
                .lines())
        .containsExactly("p/2/m.bar in k" + NEW_YEAR + "[4.5]");
    assertThat(fromTopic(json("{'m':{'bar':1}}"), options).lines())
        .singleElement()
        .asString()
        .contains("--stream-field");
    assertThat(fromTopic(json("{'m':1}"), options).lines())
        .singleElement()
        .asString()
        .contains("--value-field");
  }

  @Test
  void theFormatOptionOverridesWhatARecordLooksLike() {
    String metric = json("{'name':'m','fields':{'v':1}}");
    assertThat(fromTopic(metric, "format=json").streams()).containsExactly("m/fields.v");
    assertThat(fromTopic(metric, "format=senml").letters).hasSize(1);
    assertThatThrownBy(() -> fromTopic(metric, "format=csv")).isInstanceOf(UsageException.class);
  }

  @Test
  void keysThatConvertersWroteAreUnwrapped() {
    for (String key :
        List.of("'p7'", "{'schema':null,'payload':'p7'}", "{'id':'p7'}", "\0\0\0\0\1\4p7")) {
      Taken taken = new Taken();
      new MessageDecoder(Taken.settings())
          .decode(
              new KafkaMessage(
                  "t", 0, 0, 0, json(key).getBytes(UTF_8), json("{'value':1}").getBytes(UTF_8)),
              taken);
      assertThat(taken.streams()).containsExactly("p7");
    }
  }
}
