package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.job.metric.CounterName;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Readings every five minutes under {@code --window auto}, from a file and from a real broker. */
class SlowReadingsTest {
  private static final String DETECT = "drift,near-duplicate,silent";
  private static final String CHOICE = "Windows of 1h for '";
  private static final List<String> STREAMS = List.of("changes", "copy", "pauses", "steady");
  private static final List<Feed.Entry> READINGS = readings();

  private static List<JsonNode> fromTheFile;

  @TempDir Path folder;

  /** Four days from half past the hour, so that the first window ends during the wait. */
  private static List<Feed.Entry> readings() {
    Random random = new Random(1);
    List<Feed.Entry> entries = new ArrayList<>();
    for (int row = 6; row < 4 * 288; row++) {
      double steady = random.nextGaussian();
      double[] values = {
        100 + random.nextGaussian() + (row >= 720 && row < 780 ? 30 : 0),
        steady,
        200 + random.nextGaussian(),
        steady
      };
      long time = Feed.START + 300_000L * row + random.nextInt(5_000);
      for (int i = 0; i < values.length; i++) {
        String stream = STREAMS.get(i);
        if (!stream.equals("pauses") || row < 500 || row >= 560) {
          String json =
              "{\"stream\":\"" + stream + "\",\"time\":" + time + ",\"value\":" + values[i] + "}";
          entries.add(new Feed.Entry(300.0 * row, stream, json));
        }
      }
    }
    return entries;
  }

  @BeforeAll
  static void runOnTheFile() {
    String text = READINGS.stream().map(Feed.Entry::json).collect(Collectors.joining("\n"));
    // The shortest silence depends on the two waits, so these are the live job's.
    Outcome outcome =
        Outcome.withInput(text, "run", "-", "--detect", DETECT, "--lateness=0s", "--idle=1h");
    fromTheFile = outcome.json();
    assertThat(outcome.err()).contains(CHOICE);
    assertThat(fromTheFile)
        .extracting(alert -> alert.get("type").asText())
        .contains("drift", "near-duplicate", "silent");
  }

  @Test
  void aLiveJobRestoredInTheMiddleOfTheWaitGivesTheAlertsOfTheFile() throws Exception {
    Site site = new Site(folder);
    int cut = 8 * STREAMS.size();
    site.sendToOnePartition(READINGS.subList(0, cut));
    try (Run run = site.start("--window", "auto", "--detect", DETECT)) {
      run.untilCounted(CounterName.RECORDS, cut);
      run.stop();
      assertThat(run.said()).doesNotContain(CHOICE);
    }
    site.sendToOnePartition(READINGS.subList(cut, READINGS.size()));
    try (Run run = site.start("--window", "auto", "--detect", DETECT, "--parallelism", 2)) {
      run.until(() -> assertThat(run.said()).contains(CHOICE, "drift is judged after"));
      run.finishWith(fromTheFile);
    }
  }

  @Test
  void aTopicReadToItsEndGivesTheAlertsOfTheFile() throws Exception {
    Site site = new Site(folder);
    site.send(READINGS);
    Outcome outcome =
        Outcome.of(
            "run",
            "--kafka=" + site.broker.address(),
            "--topic=" + site.topic(),
            "--name=" + site.name,
            "--alerts-topic=" + site.name + ".alerts",
            "--detect=" + DETECT,
            "--lateness=0s",
            "--idle=1h",
            "--until-end");
    assertThat(outcome.json()).isEqualTo(fromTheFile);
    assertThat(outcome.err()).contains(CHOICE);
  }
}
