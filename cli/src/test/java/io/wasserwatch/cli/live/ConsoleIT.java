package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.console.ConsoleServer;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.report.Browser;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console in a browser, on a real job. Its screenshots are left in {@code target}. */
class ConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;

  @AutoClose private static Browser browser;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterEach
  void leaveThePage() {
    browser.open("about:blank");
    browser.complaints();
  }

  @Test
  void aPersonOnCallLogsInFindsTheCauseAndActsOnWhatTheDialogNames() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        new Feed()
            .add("pump/flow", 0, 60, Feed.raised(0, 20, 60))
            .add("pump/heat", 0, 60, Feed.raised(100, 20, 60))
            .add("pump/amps", 0, 60, second -> 500)
            .add(MARKUP, 0, 60, Feed.raised(200, 40, 60))
            .add("gone", 0, 15, second -> 300)
            .add("new", 26, 60, second -> 400);
    site.send(feed.between(0, 30));
    try (ConsoleServer console = open(site, "sesame")) {
      assertThat(console.link()).doesNotContain("sesame");
      browser.open(console.link());
      logIn();
      awaitText("#trouble", "there is no topic");
      try (Run run = site.start("--control", "--detect", "drift")) {
        run.until(
            () ->
                assertThat(browser.texts("#history h3"))
                    .containsExactlyInAnyOrder("pump/flow", "pump/heat"));
        assertThat(browser.one("#trouble").isDisplayed()).isFalse();
        String incident = browser.address();
        looksRightOnEveryScreen(incident);
        searchTheFleet();
        browser.open(incident);
        markAsKnownFault();
        site.send(feed.between(30, 60));
        awaitText("#list", MARKUP);

        // The buttons of the last choice are gone before the new one has loaded.
        assertThat(
                browser.run(
                    "[...document.querySelectorAll('#list a')].find(row => row.textContent.startsWith('<img')).click(); return document.querySelectorAll('#actions button').length"))
            .isEqualTo(0L);
        awaitText("#detail h2", MARKUP);
        browser.press("Mark as normal");
        assertThat(browser.texts("#ask .subject").get(0)).startsWith("The alert on " + MARKUP);
        confirm();
        awaitText("#answer", "showed is normal.");
        run.until(
            () ->
                assertThat(site.firing())
                    .containsExactlyInAnyOrder("drift pump/flow", "drift pump/heat"));
        assertThat(browser.all("img")).isEmpty();

        browser.use(Browser.Screen.PHONE_DARK);
        browser.open(incident);
        silenceTheIncident();
        run.until(() -> assertThat(site.firing()).isEmpty());
        browser.use(Browser.Screen.DESKTOP_LIGHT);
        ObjectNode copy = AlertJson.of(Made.drift("pump/amps", 5)).put("type", "near-duplicate");
        site.send(
            site.name + ".alerts",
            List.of(new Feed.Entry(0, "pump/amps", copy.toString())),
            stream -> 0);
        browser.follow("tab=fleet&state=alerting");
        awaitText("#list", "pump/ampsalertingopen: near-duplicate");
        browser.follow("incident=5e1c09aa");
        awaitText("#detail", "the incident '5e1c09aa' is unknown");
        assertThat(browser.complaints())
            .allMatch(complaint -> complaint.matches(".*status of 40[01].*"));
      }
    }
  }

  private static void logIn() throws Exception {
    awaitText("#login[open]", "needs its token");
    browser.one("#login input").sendKeys("bärley水\n");
    awaitText("#login[open] .banner", "That token is not");
    browser.one("#login input").clear();
    browser.one("#login input").sendKeys("barley\n");
    Patiently.until(() -> assertThat(browser.one("#login .banner").isDisplayed()).isTrue());
    browser.one("#login input").clear();
    browser.one("#login input").sendKeys("sesame\n");
  }

  private static void looksRightOnEveryScreen(String incident) throws Exception {
    for (Browser.Screen screen : Browser.Screen.values()) {
      browser.use(screen);
      browser.open(incident);
      awaitText("#detail h2", "pump: ");
      assertThat(browser.isOnScreen("#detail h2")).isTrue();
      assertThat(browser.fitsTheScreen()).isTrue();
      assertThat(browser.isDark()).isEqualTo(screen.isDark);
      browser.screenshot("console-" + screen);
    }
    browser.use(Browser.Screen.DESKTOP_LIGHT);
  }

  private static void searchTheFleet() throws Exception {
    browser.press("Fleet");
    Patiently.until(
        () ->
            assertThat(browser.texts("#chips .chip"))
                .containsExactly("drifting 2", "stale 1", "warming-up 1", "normal 2"));
    browser.search("pump/flow ");
    Patiently.until(() -> assertThat(browser.texts("#list .name")).containsExactly("pump/flow"));
    browser.one("#list a").click();
    awaitText("#detail h2", "pump/flow");
    browser.press("What else looks like this?");
    browser.open(browser.address());
    awaitText("#similar table", "pump/heat");
    assertThat(browser.texts("#similar tbody th"))
        .doesNotHaveDuplicates()
        .doesNotContain("pump/flow");
    assertThat(browser.texts("#list .name")).containsExactly("pump/flow");
    assertThat(browser.drawn("#history", "normal")).isNotEmpty();
    browser.screenshot("console-stream");
  }

  private static void markAsKnownFault() throws Exception {
    awaitText("#actions", "Mark as known fault");
    browser.press("Mark as known fault");
    browser.one("#ask input").sendKeys(" \n");
    awaitText("#ask[open] .critical", "needs a name");
    browser.one("#ask input").sendKeys("worn seal\n");
    awaitText("#list", "known fault: worn seal");
  }

  private static void silenceTheIncident() throws Exception {
    awaitText("#actions", "Silence");
    browser.press("Silence");
    awaitText("#scope", "2 streams: pump/flow, pump/heat");
    browser.one("#ask [name=for]").sendKeys(" or so\n");
    awaitText("#ask[open] .critical", "is not a duration");
    browser.screenshot("console-dialog");
    browser.one("#ask [name=for]").clear();
    browser.one("#ask [name=for]").sendKeys("2h\n");
    awaitText("#answer", "The same for 1 more.");
    browser.press("Changes");
    awaitText("#list .silent .name", "pump/flow, pump/heat");
  }

  @Test
  @Tag("slow")
  void aBrokerThatIsAwayGetsABannerAndThenThePageRecovers() throws Exception {
    try (Broker broker =
        new Broker(
            Files.createDirectory(folder.resolve("broker")), LocalBroker.free(0), Map.of())) {
      Site site = new Site(broker, "away", folder, 1);
      Topics.prepare(site.settings("--control"));
      try (ConsoleServer console = open(site, null)) {
        browser.open(console.link());
        awaitText("#detail", "Nothing is firing");
        FutureTask<Boolean> outage =
            new FutureTask<>(
                () -> {
                  broker.restartAfter(Duration.ofSeconds(20));
                  return true;
                });
        new Thread(outage).start();
        awaitText("#trouble", "Kafka");
        outage.get();
        site.send(
            "away.alerts",
            List.of(new Feed.Entry(0, "pump", AlertJson.of(Made.drift("pump", 5)).toString())),
            stream -> 0);
        awaitText("#detail h2", "pump");
        Patiently.until(() -> assertThat(browser.one("#trouble").isDisplayed()).isFalse());
      }
    }
  }

  private static void confirm() {
    browser.one("#ask [type=submit]").click();
  }

  private static void awaitText(String selector, String part) throws Exception {
    Patiently.until(
        () ->
            assertThat(browser.texts(selector)).as(selector).anyMatch(text -> text.contains(part)));
  }

  @Test
  void withNoTokenSetItMakesOneAndItsLinkLogsIn() throws Exception {
    Site site = new Site(folder);
    Topics.prepare(site.settings("--control"));
    try (ConsoleServer console = open(site, null);
        ConsoleServer other = open(site, null)) {
      URI link = URI.create(console.link());
      assertThat(link.getFragment())
          .matches("token=[0-9a-f]{32}")
          .isNotEqualTo(URI.create(other.link()).getFragment());
      String login = "Host: localhost\r\nAuthorization: Bearer ";
      assertThat(
              statusOf(
                  link.getPort(), "POST", login + link.getFragment().substring("token=".length())))
          .contains("200");
      for (String headers : List.of("Host: localhost", login, login + "none", login + "null")) {
        assertThat(statusOf(link.getPort(), "POST", headers)).contains("401");
      }

      browser.open(console.link());
      Patiently.until(
          () -> assertThat(browser.texts("#detail h2")).containsExactly("Nothing is firing"));
      assertThat(browser.run("return location.href").toString()).doesNotContain("token");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  private static String statusOf(int port, String method, String headers) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              (method + " /overview HTTP/1.1\r\n" + headers + "\r\nContent-Length: 2\r\n\r\n{}")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readNBytes(12), UTF_8);
    }
  }

  private ConsoleServer open(Site site, String token) throws IOException {
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), Writer.nullWriter());
    return new ConsoleServer(
        new Session(terminal, site.settings(), true, folder), "127.0.0.1", 0, token);
  }
}
