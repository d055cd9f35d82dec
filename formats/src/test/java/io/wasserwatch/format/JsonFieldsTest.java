package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.json;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFieldsTest {
  @TempDir Path folder;

  private Taken read(String text, String... options) throws IOException {
    return fromFile(Files.writeString(folder.resolve("data"), text), options);
  }

  private Taken records(int count, IntFunction<String> fields) throws IOException {
    return read(json(rows(count, i -> "{'time':'" + at(i) + "'," + fields.apply(i) + "}")));
  }

  @Test
  void aNumberInQuotesIsANumberAndACodeIsNot() throws IOException {
    assertThat(
            records(
                    2,
                    i ->
                        "'device':'d','fw':'1.2','zip':'01234','tags':{'floor':'3'},'ph':"
                            + (i == 0 ? "7" : "'6.5'"))
                .lines())
        .containsExactly("d/ph " + at(0) + " [7.0]", "d/ph " + at(1) + " [6.5]");
  }

  @Test
  void inAFieldOfNumbersANullIsMissingAndAWordIsADeadLetter() throws IOException {
    List<String> values = List.of("null", "7", "'n/a'", "'high'");
    Taken taken = records(4, i -> "'device':'d','error':null,'volts':3,'ph':" + values.get(i));
    assertThat(taken.streams()).containsExactly("d/volts", "d/ph");
    assertThat(taken.observations)
        .filteredOn(one -> one.stream().equals("d/ph"))
        .extracting(Observation::missing)
        .containsExactly(1, 0, 1);
    assertThat(taken.letters)
        .singleElement()
        .extracting(DeadLetter::reason)
        .asString()
        .contains("d/ph", "'high'");
  }

  @Test
  void aRecordThatLacksItsDeviceIsADeadLetter() throws IOException {
    Taken taken = records(9, i -> (i == 0 ? "" : "'device':'d',") + "'flow':1");
    assertThat(taken.streams()).containsExactly("d/flow");
    assertThat(taken.letters)
        .singleElement()
        .extracting(DeadLetter::cause)
        .isEqualTo(DeadLetter.Cause.STREAM);
    assertThat(records(9, i -> (i == 0 ? "'name':'first'," : "") + "'flow':1").letters).isEmpty();
  }

  @Test
  void spacesAroundANameAreNoPartOfIt() throws IOException {
    List<String> names = List.of("a b", " a b ", "a\u00A0b");
    assertThat(records(3, i -> "'device':'" + names.get(i) + "','v':1").streams())
        .containsExactly("a b/v");
    assertThat(records(3, i -> "'stream':'" + names.get(i) + "','value':1").streams())
        .containsExactly("a b");
  }

  @Test
  void sensorsThatShareAnIdDifferInTheirChannel() throws IOException {
    assertThat(records(8, i -> "'id':7,'channel':" + (1 + i % 2) + ",'t':2.5").streams())
        .containsExactly("7/1/t", "7/2/t");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{'key':'site','value':'n'},{'key':'floor','value':'3'}]",
        "[{'name':'site','value':'n'}]",
        "['site:n','new']"
      })
  void tagsMayBeAListAndTheTimeMayHaveAnotherName(String tags) throws IOException {
    for (String time : List.of("'received':1700000040", "'at':'14 Nov 2023 22:14:00'")) {
      assertThat(read(json("{" + time + ",'tags':" + tags + ",'flow':2}")).lines())
          .containsExactly("n/flow " + at(0) + " [2.0]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'device':'d','flow':0,'quality':'Bad'}",
        "{'name':'m','fields':{'flow':0,'Quality':'The node is gone. StatusBadNodeIDUnknown (0x80340000)'}}",
        "m flow=0,Quality='StatusBadTimeout'"
      })
  void aValueOfBadQualityIsMissing(String record) {
    assertThat(Taken.fromTopic(json(record)).observations)
        .extracting(Observation::missing)
        .containsExactly(1);
  }
}
