package io.wasserwatch.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.EventfulRun;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The report as a person uses it, in a real browser. Its screenshots are left in {@code target}.
 */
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
    browser.use(Browser.Screen.DESKTOP_LIGHT);
  }

  @Test
  void everyAlertHasAnAddressAndShowsItsStreamOverTime() throws IOException {
    EventfulRun run = EventfulRun.get();
    browser.open(run.report());
    for (String id :
        run.alerts().stream().map(alert -> alert.get("id").asText()).distinct().toList()) {
      browser.follow("alert=" + id);
      assertThat(browser.texts(".identity")).containsExactly("Alert " + id);
      assertThat(browser.all("#list [aria-current]")).hasSize(1);
      assertThat(browser.drawn("#history .values", "5–95%")).isNotEmpty();
      assertThat(browser.texts("#detail").get(0)).doesNotContain("NaN", "undefined", "Infinity");
    }
    browser.follow("alert=5e1c09aa");
    assertThat(browser.texts("#detail").get(0)).contains("Unknown id", "5e1c09aa");
  }

  @Test
  void aTableOfCyclesIsShownByCycleAndWithoutADate() throws IOException {
    Path input =
        Files.write(
            folder.resolve("cell.csv"),
            Stream.concat(
                    Stream.of("cycle,capacity"),
                    IntStream.range(1, 900).mapToObj(i -> i + "," + (20 - 0.01 * i)))
                .toList());
    Path page = folder.resolve("cell.html");
    Outcome.of("run", input, "--lower-limit", 10, "--report", page);
    browser.open(page);
    browser.search("limit");
    assertThat(browser.texts("#detail").get(0))
        .contains("per cycle")
        .containsPattern("Reaches it\\s*cycle (999|100\\d)")
        .doesNotContain("1970", "UTC");
    browser.screenshot("report-cycles");
  }

  @Test
  void eachTypeIsDrawnAgainstWhatItWasComparedWith() throws IOException {
    browser.open(EventfulRun.get().report());
    browser.search("valve drift");
    assertThat(browser.texts("#comparison .key"))
        .contains("this window", "baseline", "most of the change");
    browser.screenshot("report-curve");
    browser.search("fan-0 outlier");
    assertThat(browser.drawn("#history .values", "its peers")).isNotEmpty();
    assertThat(medians().get(1) - medians().get(0)).isCloseTo(5, within(0.5));
    browser.search("looped replay");
    assertThat(medians().get(1)).isEqualTo(medians().get(0));
    browser.screenshot("report-replay");
    browser.search("mute silent");
    assertThat(browser.drawn("#history .values", "median").keySet())
        .isNotEmpty()
        .noneMatch(time -> minuteOf(time) > 31 && minuteOf(time) < 44);
    browser.search("press joint");
    // The force follows the current with a correlation of 0.91, and during the fault of -0.91.
    assertThat(correlation(browser.drawn("#relation", "before"))).isCloseTo(0.91, within(0.15));
    assertThat(correlation(browser.drawn("#relation", "during the episode"))).isNegative();
    assertThat(browser.texts("#totals div")).contains("streams watched14");
    browser.screenshot("report-joint");
  }

  @Test
  void anEvaluationChartsItsMissesAndLeadsToAFalseForecastWithItsLimitAndTrend()
      throws IOException {
    Path input =
        Files.write(
            folder.resolve("cells.jsonl"),
            IntStream.range(0, 60)
                .boxed()
                .flatMap(
                    minute ->
                        Stream.of(
                            SmallFleet.batch(
                                "fading", minute, new double[] {100 - minute, 100 - minute}),
                            SmallFleet.batch("<b>sound</b>", minute, new double[] {70, 72})))
                .toList());
    Path labels =
        Files.writeString(
            folder.resolve("labels.csv"),
            "stream,start,end\n*sound*," + (SmallFleet.START + 30 * Made.MINUTE) + ",\n");
    Path page = folder.resolve("report.html");
    Outcome.of(
            "evaluate",
            input,
            "--labels",
            labels,
            "--detect",
            "near-duplicate",
            "--try",
            "lower-limit=50.5,30",
            "--report",
            page)
        .json();
    browser.open(page);

    assertThat(browser.texts("#evaluation h2"))
        .containsExactly("Found 0 of 1 labelled incident, with 1 false alert");
    assertThat(browser.drawn("#misses", "median").values()).contains(70.0);
    assertThat(browser.all("b")).isEmpty();
    browser.one("#false-alerts a").click();
    assertThat(browser.drawn("#history", "limit").values()).containsOnly(30.0);
    Map<Double, Double> trend = browser.drawn("#history", "trend");
    assertThat(trend).hasSize(2).containsEntry(SmallFleet.START + 70.0 * Made.MINUTE, 30.0);
    trend.forEach(
        (time, value) ->
            assertThat(value)
                .isCloseTo(100 - (time - SmallFleet.START) / Made.MINUTE, within(1e-6)));
    browser.screenshot("report-evaluation");
  }

  @Test
  void anyNameIsShownAsText() throws IOException {
    browser.open(EventfulRun.get().report());
    browser.search("</SCRIPT><img drift");
    String spelledOut = EventfulRun.AWKWARD.replace("\u202e\n", "\\u202e\\u000a");
    assertThat(browser.texts("#list [aria-current] .name, #detail h2"))
        .containsExactly(spelledOut, spelledOut);
    assertThat(browser.texts("#detail dd")).contains("<b>leak</b>");
    assertThat(browser.all("img, b")).isEmpty();
    assertThat(medians().get(0)).isCloseTo(100, within(0.5));
    assertThat(medians().get(1)).isCloseTo(104, within(0.5));
  }

  @Test
  void anOpenAlertIsShownAtItsOwnTimeThoughAnotherClockIsYearsAhead() throws IOException {
    Path page =
        report(
            report -> {
              for (int minute = 0; minute < 300; minute++) {
                report.add(Made.score("right", minute, minute >= 200 ? 5 : 0, 0.5));
                report.add(Made.score("fast", 3_000_000 + minute, 0, 0.5));
              }
              report.add(AlertJson.of(Made.drift("right", 200)));
            });
    browser.open(page);
    browser.one("#list .row").click();

    assertThat(browser.span("#history").get(1) / Made.MINUTE).isBetween(299.0, 400.0);
  }

  @Test
  void aLinkCopiedAfterAFilterAndAZoomOpensWhatWasOnScreen() throws IOException {
    browser.open(EventfulRun.get().report());
    browser.one(".chip.silent").click();
    assertThat(browser.texts("#list .name")).containsExactly("mute");
    List<Double> opening = browser.span("#history");
    browser.drag("#history .u-over", 200);
    List<Double> zoomed = browser.span("#history");
    assertThat(zoomed.get(0)).isGreaterThan(opening.get(0));

    browser.open(browser.address());

    assertThat(browser.texts("#list .name, #detail h2")).containsExactly("mute", "mute");
    assertThat(browser.span("#history")).isEqualTo(zoomed);
    browser.press("Back to the alert");
    assertThat(browser.span("#history")).isEqualTo(opening);
    browser.search("valve");
    assertThat(browser.texts("#detail .note")).containsExactly("No alert matches the search.");
  }

  @ParameterizedTest
  @EnumSource(Browser.Screen.class)
  void anIncidentOpensOnItsCauseWithTheOthersOnTheSameAxis(Browser.Screen screen)
      throws IOException {
    String device = "north-plant/hall-2/line-7/booster-pump";
    Path page =
        report(
            report -> {
              for (int minute = 0; minute < 3_000; minute++) {
                report.add(Made.score(device + "-a/flow", minute, minute >= 2_002 ? 5 : 0, 0.5));
                report.add(Made.score(device + "-b/flow", minute, minute >= 2_000 ? 5 : 0, 0.5));
              }
              Alert cause =
                  Made.drift(device + "-b/flow", 2_000).inIncident("one", Alert.Severity.WARNING);
              Alert effect =
                  Made.drift(device + "-a/flow", 2_002).inIncident("one", Alert.Severity.CRITICAL);
              Stream.of(cause, effect)
                  .flatMap(
                      one ->
                          Stream.of(
                              one, Made.recovery(one).inIncident("one", one.rating().severity())))
                  .map(AlertJson::of)
                  .forEach(report::add);
            });
    browser.use(screen);
    browser.open(page);
    browser.one("#list .row").click();

    assertThat(browser.texts("#detail h2"))
        .containsExactly(device + "-b: flow rose from 0.5 to 5.5");
    assertThat(browser.texts("#history h3"))
        .containsExactly(device + "-b/flow", device + "-a/flow");
    assertThat(browser.span("#history figure:nth-child(2)")).isEqualTo(browser.span("#history"));
    assertThat(browser.span("#history").stream().map(time -> Math.round(time / Made.MINUTE)))
        .containsExactly(1_980L, 2_011L);
    assertThat(browser.drawn("#history", "median").keySet())
        .as("single windows, of 3,000")
        .contains(1_999.5 * Made.MINUTE, 2_000.5 * Made.MINUTE);
    assertThat(browser.drawn("#history", "normal").values()).containsOnly(0.5);
    assertThat(browser.texts("#totals dt")).startsWith("incident", "alerts");
    assertThat(browser.isOnScreen("#detail h2")).isTrue();
    assertThat(browser.fitsTheScreen()).isTrue();
    assertThat(browser.isDark()).isEqualTo(screen.isDark);
    browser.screenshot("report-" + screen);
  }

  @Test
  void aCopyLiesOverItsMatchAtItsOwnScaleAndTime() throws IOException {
    ObjectNode alert = AlertJson.of(Made.drift("copy", 40));
    alert.remove(List.of("baseline", "current", "changed"));
    alert
        .put("type", "near-duplicate")
        .put("match", "source")
        .put("gain", -1)
        .put("offset", 100)
        .put("since", "1970-01-01T00:35:00Z");
    alert.set("match_window", AlertJson.window(new Span(37 * Made.MINUTE, 38 * Made.MINUTE, 60)));
    browser.open(
        report(
            report -> {
              for (int minute = 0; minute < 50; minute++) {
                report.add(Made.score("source", minute, minute % 7, 0.5));
                report.add(Made.score("copy", minute + 3, 99 - minute % 7, 0.5));
              }
              report.add(alert);
            }));

    assertThat(browser.drawn("#history", "source × −1 + 100, from 3 min earlier"))
        .hasSizeGreaterThan(50)
        .isEqualTo(browser.drawn("#history", "copy"));
    assertThat(medians()).containsExactly(97.5, 97.5);
    assertThat(browser.texts("#detail dd")).startsWith("1970-01-01 00:35");
  }

  @Test
  void aLongerCurveIsDrawnLonger() throws IOException {
    ObjectNode alert = AlertJson.of(Made.drift("press", 30));
    alert.putArray("changed").add("length");
    alert.withObjectProperty("window").put("samples", 130);
    Stream.of("baseline", "current")
        .forEach(field -> alert.putObject(field).putArray("y").add(0).add(4).add(1));
    browser.open(
        report(
            report -> {
              IntStream.range(0, 31)
                  .forEach(
                      minute -> report.add(Made.curve("press", minute, minute < 30 ? 100 : 130)));
              report.add(alert);
            }));

    assertThat(browser.drawn("#comparison", "baseline, 100 points").keySet())
        .containsExactly(0.0, 50.0, 100.0);
    assertThat(browser.drawn("#comparison", "this window, 130 points").keySet())
        .containsExactly(0.0, 65.0, 130.0);
  }

  @Test
  void tenThousandAlertsMakeASmallPageAndAllCanBeFound() throws IOException {
    Path page = Made.fleetReport(folder, 10_000);
    assertThat(Files.size(page)).isLessThan(8_000_000);
    browser.open(page);
    assertThat(browser.texts(".row")).hasSize(100);
    browser.one("#more").click();
    assertThat(browser.texts(".row")).hasSize(200);
    browser.search("sensor-9999");
    assertThat(browser.texts("#found")).containsExactly("1 of 10,000 alerts");
    assertThat(browser.texts("#detail").get(0)).contains("charts up to 1,000 streams");
    assertThat(medians()).containsExactly(0.5, 5.5);
  }

  @Test
  void printHasEveryIncidentOnWhiteWithItsColours() throws IOException {
    browser.use(Browser.Screen.DESKTOP_DARK);
    browser.open(
        report(
            report ->
                IntStream.range(0, 204)
                    .forEach(i -> report.add(AlertJson.of(Made.drift("s" + i, 30))))));

    browser.asPrinted(
        () -> {
          assertThat(browser.texts("#list .row")).hasSize(204);
          assertThat(
                  browser.run(
                      "const list = document.querySelector('.scroll'); return list.scrollHeight - list.clientHeight"))
              .isEqualTo(0L);
          assertThat(browser.one(".key").getCssValue("print-color-adjust")).isEqualTo("exact");
          assertThat(browser.isDark()).isFalse();
        });
  }

  @Test
  void aSupersededEpisodeLeadsToItsSuccessorAndEachShowsItsSeverity() throws IOException {
    browser.open(
        report(
            report -> Made.supersededEpisode().stream().map(AlertJson::of).forEach(report::add)));
    assertThat(browser.texts("#list .badge")).containsExactly("drift", "critical", "drift", "info");
    browser.one(".chip.info").click();
    assertThat(browser.texts("#detail dd")).contains("superseded after 5 min", "never");
    browser.one(".successor").click();
    assertThat(browser.texts("#detail dd")).contains("open", "2 times, last 1970-01-01 00:10");
  }

  @Test
  void aRunThatJudgedNothingSaysSoWithWhatItCheckedAndLeftOut() throws IOException {
    Path input = Files.createDirectory(folder.resolve("exports"));
    Files.write(
        input.resolve("short.jsonl"),
        IntStream.range(0, 3)
            .mapToObj(
                minute ->
                    SmallFleet.batch(
                        "tank", minute, new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}))
            .toList());
    Files.writeString(
        input.resolve("notes.csv"), "who,what\nAnn,checked the seal\nBo,left early\n");
    Path page = folder.resolve("report.html");
    Outcome outcome = Outcome.of("run", input, "--report", page);

    browser.open(page);

    assertThat(browser.texts("#quiet h2")).containsExactly("Nothing could be judged for drift");
    assertThat(browser.texts("#checked tbody tr > *")).startsWith("tank", "a record", "3", "none");
    assertThat(browser.texts("#notes li"))
        .anyMatch(line -> line.contains("notes.csv"))
        .containsAll(outcome.err().lines().filter(line -> !line.endsWith("report.html")).toList());
    browser.screenshot("report-quiet");
  }

  private Path report(Consumer<Report> content) throws IOException {
    Path page = folder.resolve("report.html");
    try (Report report = Report.ofBoundedRun(page, folder)) {
      content.accept(report);
      report.write("a test", 2, 0, List.of());
    }
    return page;
  }

  private static double minuteOf(double time) {
    return (time - (double) SmallFleet.START) / Made.MINUTE;
  }

  private static double correlation(Map<Double, Double> points) {
    SimpleRegression fit = new SimpleRegression();
    points.forEach(fit::addData);
    return fit.getR();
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
