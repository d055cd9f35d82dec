package io.wasserwatch.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.cli.EventfulRun;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.Schemas;
import io.wasserwatch.cli.SmallFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page as a person uses it, in a real browser. */
@Timeout(300)
class PageTest {
  @AutoClose private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterEach
  void nothingWentWrongAndNothingWasFetched() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.run("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
  }

  @Test
  void everyAlertIsListedAndShowsItsStreamOverTime() throws IOException {
    EventfulRun run = EventfulRun.get();
    browser.open(run.report());
    List<String> shown = new ArrayList<>();
    for (String id :
        run.alerts().stream().map(alert -> alert.get("id").asText()).distinct().toList()) {
      browser.run(
          "history.replaceState(null, '', '#' + arguments[0]); return dispatchEvent(new Event('hashchange'))",
          id);
      assertThat(browser.all(".row[aria-current]")).hasSize(1);
      shown.add(browser.one(".identity").getText().replace("Alert ", ""));
      assertThat(browser.all("#history .bands.own .outer")).isNotEmpty();
      assertThat(browser.one("#history .current .episode").getRect().width).isPositive();
      assertThat(browser.one("#detail").getText()).doesNotContain("NaN", "undefined", "Infinity");
    }
    assertThat(shown)
        .containsExactlyInAnyOrderElementsOf(
            run.alerts().stream().map(alert -> alert.get("id").asText()).distinct().toList());
  }

  @Test
  void eachTypeIsDrawnAgainstWhatItWasComparedWith() throws IOException {
    browser.open(EventfulRun.get().report());

    browser.search("valve drift");
    assertThat(browser.texts("#comparison .key"))
        .containsExactly("this window", "baseline", "most of the change");
    browser.search("fan-0 outlier");
    assertThat(browser.all("#history .bands.other")).hasSize(1);
    assertThat(medians().get(1) - medians().get(0)).isCloseTo(5, within(0.5));
    browser.search("looped replay");
    assertThat(browser.texts("#comparison .key")).contains("earlier window");
    assertThat(medians().get(1)).isEqualTo(medians().get(0));
    browser.search("mute silent");
    assertThat(browser.all("#history .bands.own")).as("the bands before and after").hasSize(2);
  }

  @Test
  void anyNameIsShownAsText() throws IOException {
    browser.open(EventfulRun.get().report());
    browser.search("</SCRIPT><img drift");

    String spelledOut = EventfulRun.AWKWARD.replace("\u202e\n", "\\u202e\\u000a");
    assertThat(browser.texts(".row .name, #detail h2")).containsExactly(spelledOut, spelledOut);
    assertThat(browser.texts("#detail dd")).contains("<b>leak</b>");
    assertThat(browser.all("img, b")).isEmpty();
    assertThat(medians().get(0)).isCloseTo(100, within(0.5));
    assertThat(medians().get(1)).isCloseTo(104, within(0.5));
  }

  @Test
  void theListIsFilteredAndAChartZoomed() throws IOException {
    browser.open(EventfulRun.get().report());
    browser.one(".chip.silent").click();
    assertThat(browser.texts(".row .name")).containsExactly("mute");

    List<String> ticks = browser.texts("#history text");
    browser.drag("#history .plot", 200);
    assertThat(browser.texts("#history text")).isNotEqualTo(ticks);
    browser.one("#history button").click();
    assertThat(browser.texts("#history text")).isEqualTo(ticks);

    browser.search("valve");
    assertThat(browser.one("#detail").getText()).isEqualTo("No alert matches the search.");
  }

  @Test
  void matchingStreamsAreOverlaidWithoutDriftDetection() throws IOException {
    Path input = Files.write(folder.resolve("fleet.jsonl"), SmallFleet.lines());
    Path page = folder.resolve("report.html");
    Path scores = folder.resolve("scores.jsonl");
    Outcome outcome =
        Outcome.of(
            "run", input, "--detect", "near-duplicate", "--report", page, "--scores", scores);
    assertThat(outcome.err().strip()).endsWith(page.toString());
    assertThat(EventfulRun.read(scores))
        .hasSize(280)
        .allMatch(score -> score.get("state").asText().equals("unjudged"));
    assertThat(Schemas.SCORE.faultsIn(EventfulRun.read(scores))).isEmpty();

    browser.open(page);
    assertThat(browser.texts("#history .key")).startsWith("t0", "s0");
    assertThat(browser.one("#history .bands.other .dashed").getDomAttribute("d"))
        .hasSizeGreaterThan(400)
        .isEqualTo(browser.one("#history .bands.own .line").getDomAttribute("d"));
    assertThat(medians().get(1)).isEqualTo(medians().get(0));
  }

  @Test
  void tenThousandAlertsMakeASmallPageAndAllCanBeFound() throws IOException {
    Path page = Made.fleetReport(folder, 10_000);
    assertThat(Files.size(page)).isLessThan(7_000_000);
    browser.open(page);

    assertThat((Long) browser.run("return document.querySelectorAll('*').length"))
        .isLessThan(2_000);
    browser.one("#more").click();
    assertThat(browser.texts(".row")).hasSize(200);
    browser.search("sensor-9999");
    assertThat(browser.one("#found").getText()).isEqualTo("1 of 10,000 alerts");
    assertThat(browser.one("#detail").getText()).contains("charts up to 1,000 streams");
    assertThat(medians()).containsExactly(0.5, 5.5);
  }

  @Test
  void aSupersededEpisodeLeadsToItsSuccessorAndEachShowsItsSeverity() throws IOException {
    Path page = folder.resolve("report.html");
    try (Report report = Report.ofBoundedRun(page, folder)) {
      Made.supersededEpisode().forEach(report::add);
      report.write("a pump", 1, 0, List.of());
    }
    browser.open(page);
    assertThat(browser.texts(".row .badge")).containsExactly("drift", "critical", "drift", "info");

    browser.one(".chip.info").click();
    assertThat(browser.texts("#detail dd")).contains("superseded after 5 min", "never");
    browser.one(".successor").click();
    assertThat(browser.texts("#detail dd")).contains("open", "2 times, last 1970-01-01 00:10");
  }

  @Test
  void aRunWithoutAlertsSaysWhatItJudged() throws IOException {
    Path page = folder.resolve("report.html");
    try (Report report = Report.ofLiveRun(page, folder)) {
      report.write("a topic", 0, 0, List.of("Nothing was judged."));
    }
    browser.open(page);
    assertThat(browser.one("body").getText()).contains("No alerts", "Nothing was judged.");
  }

  /**
   * From the table of quantiles: that of the baseline or the other window, and then the alert's.
   */
  private static List<Double> medians() {
    return browser.texts("#comparison tbody tr:nth-child(5) td").stream()
        .map(Double::valueOf)
        .toList();
  }
}
