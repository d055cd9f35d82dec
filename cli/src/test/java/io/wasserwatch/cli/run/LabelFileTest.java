package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.format.label.IncidentLabel;
import io.wasserwatch.format.label.LabelFile;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelFileTest {
  @TempDir Path folder;

  private List<IncidentLabel> read(String text, String charset) throws IOException {
    return LabelFile.read(
        Files.write(folder.resolve("labels.csv"), text.getBytes(charset)),
        InputOptions.of(Settings.DEFAULTS));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stream,start,end\npump 1/*,2026-03-14T10:00:00Z,2026-03-14T12:30:00+01:00\n",
        "\uFEFFStream;Start;End;Note\r\npump 1/*;14.03.2026 10:00;14.03.2026 11:30;leak, small\r\n\r\n",
        "Incidents in March\n\nFrom\tTo\tSensor\n3/14/2026 10:00 AM\t3/14/2026 11:30 AM\tpump 1/*\n",
        "sep=;\nstream;start_time;ended_at\n\"pump 1/*\" ; 1773482400 ; 1773487800000\n"
      })
  void theUsualSpellingsGiveOneLabel(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16")) {
      assertThat(read(charset.equals("UTF-8") ? text : text.replace("\uFEFF", ""), charset))
          .extracting(label -> label.streams().pattern(), IncidentLabel::start, IncidentLabel::end)
          .containsExactly(tuple("pump 1/*", 1_773_482_400_000L, 1_773_487_800_000L));
    }
  }

  @Test
  void aDateAsTheEndTakesInItsDayAndNoEndIsAMoment() throws IOException {
    assertThat(read("stream,start,end\na,1970-01-02,1970-01-02\nb,100,\n", "UTF-8"))
        .extracting(IncidentLabel::start, IncidentLabel::end)
        .containsExactly(tuple(86_400_000L, 172_799_999L), tuple(100_000L, 100_000L));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,3/4/2026,3/5/2026|give --date-order",
        "a,200,100|line 2: the end is before",
        "a,soon,100|'soon' is not a time",
        ",1,2|no stream"
      })
  void aRowThatCannotBeReadIsAnError(String row, String cause) {
    assertThatThrownBy(() -> read("stream,start,end\n" + row, "UTF-8")).hasMessageContaining(cause);
  }
}
