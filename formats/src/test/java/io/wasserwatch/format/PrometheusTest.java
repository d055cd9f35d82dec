package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.json;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrometheusTest {
  @TempDir Path folder;

  private Taken read(String text, String... options) throws IOException {
    return fromFile(Files.writeString(folder.resolve("data"), text), options);
  }

  private static final List<String> METRICS =
      List.of("lag_bucket", "lag_bucket", "lag_count", "hits_total");
  private static final List<String> BOUNDS = List.of("0.5", "+Inf", "", "");

  private static String labels(int series) {
    return "{'__name__':'"
        + METRICS.get(series)
        + "','job':'a'"
        + (series < 2 ? ",'le':'" + BOUNDS.get(series) + "'}" : "}");
  }

  private static int value(int series, int minute) {
    return (1 + series) * (1 + minute);
  }

  private static String adapter(int i) {
    return json(
        "{'timestamp':'"
            + at(i / 4)
            + "','value':'"
            + value(i % 4, i / 4)
            + "','name':'"
            + METRICS.get(i % 4)
            + "','labels':"
            + labels(i % 4)
            + "}");
  }

  @Test
  void aScrapeAReplyAndAnAdaptersRecordsGiveTheSame() throws IOException {
    Taken scrapes =
        read(
            "# TYPE lag histogram\n"
                + json(
                    rows(
                        12,
                        i ->
                            METRICS.get(i % 4)
                                + "{job='a'"
                                + (i % 4 < 2 ? ",le='" + BOUNDS.get(i % 4) + "'} " : "} ")
                                + value(i % 4, i / 4)
                                + " "
                                + (1_700_000_040 + 60 * (i / 4)))));
    String reply =
        rows(
            4,
            s ->
                (s == 0 ? "" : ",")
                    + "{'metric':"
                    + labels(s)
                    + ",'values':["
                    + rows(
                        3,
                        m ->
                            (m == 0 ? "[" : ",[")
                                + (1_700_000_040 + 60 * m)
                                + ",'"
                                + value(s, m)
                                + "']")
                    + "]}");
    assertThat(scrapes.streams()).containsExactly("hits_total/job=a/rate", "lag/job=a");
    assertThat(read(json("{'data':{'result':[" + reply.replace("\n", "") + "]}}")).lines())
        .containsExactlyInAnyOrderElementsOf(scrapes.lines());
    assertThat(read(rows(12, PrometheusTest::adapter)).lines())
        .containsExactlyInAnyOrderElementsOf(scrapes.lines());
  }

  @Test
  void aHistogramThatIsJoinedHalfwayIsNotTaken() throws IOException {
    assertThat(read(rows(11, i -> adapter(i + 1))).observations)
        .filteredOn(one -> one.stream().equals("lag/job=a"))
        .extracting(one -> Instant.ofEpochMilli(one.time()).toString())
        .containsExactly(at(1), at(2));
  }

  @Test
  void namesMayBeQuotedAndOnATopicTheKeyIsTheInstance() throws IOException {
    String scrape = json("{'room.heat','floor.no'='2'} 21.5 1700000040000\n");
    assertThat(read(scrape).lines()).containsExactly("room.heat/floor.no=2 " + at(0) + " [21.5]");
    assertThat(Taken.fromTopic(scrape).streams())
        .containsExactly("room.heat/floor.no=2,instance=key");
  }

  @Test
  void aNativeHistogramIsNamedAsUnsupported() {
    assertThat(
            Taken.fromTopic(
                    json(
                        "{'result':[{'metric':{'__name__':'lag'},'histograms':[[1700000040,{'count':'3'}]]}]}"))
                .lines())
        .singleElement()
        .asString()
        .contains("lag", "native histogram");
  }
}
