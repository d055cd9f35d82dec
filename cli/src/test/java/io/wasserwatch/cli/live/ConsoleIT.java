package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.wasserwatch.cli.console.ConsoleServer;
import io.wasserwatch.cli.report.Browser;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.kafka.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console in a browser, on a real job. Its screenshots are left in {@code target}. */
class ConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;

  @Test
  void aPersonLogsInSeesTheFleetAndSilencesAStream() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        new Feed()
            .add("pump/flow", 0, 60, Feed.raised(0, 20, 60))
            .add("pump/heat", 0, 60, Feed.raised(100, 20, 60))
            .add(MARKUP, 0, 60, Feed.raised(200, 40, 60))
            .add("gone", 0, 15, second -> 300)
            .add("new", 26, 60, second -> 400);
    site.send(feed.between(0, 30));
    try (Browser browser = new Browser();
        Run run = site.start("--control");
        ConsoleServer console = open(site, "sesame")) {
      browser.open(console.link());
      Consumer<Patiently.Check> await =
          check ->
              assertThatCode(
                      () ->
                          run.until(
                              () -> {
                                console.follow();
                                check.run();
                              }))
                  .doesNotThrowAnyException();
      await.accept(() -> assertThat(browser.all("dialog[open] input")).hasSize(1));
      assertThat(console.link()).doesNotContain("sesame");
      browser.one("dialog input").sendKeys("barley\n");
      await.accept(
          () ->
              assertThat(browser.texts("dialog[open] .note"))
                  .singleElement()
                  .asString()
                  .startsWith("That token is not"));
      browser.one("dialog input").sendKeys("sesame\n");
      await.accept(
          () ->
              assertThat(browser.texts(".lane text"))
                  .containsExactlyInAnyOrder("pump/flow", "pump/heat"));
      browser.screenshot(Path.of("target", "console-incident.png"));

      browser.press("Fleet");
      await.accept(
          () ->
              assertThat(browser.texts("#chips .chip"))
                  .containsExactly("drifting 2", "stale 1", "warming-up 1", "normal 1"));
      browser.press("pump/flow");
      await.accept(() -> assertThat(browser.all("#history .bands.other")).isNotEmpty());
      browser.press("What else looks like this?");
      await.accept(() -> assertThat(browser.texts("#similar tbody th")).startsWith("pump/flow"));
      browser.screenshot(Path.of("target", "console-stream.png"));

      browser.press("Silence");
      browser.one("dialog button[value]").click();
      await.accept(
          () -> assertThat(browser.texts("#answer").get(0)).startsWith("Silenced pump/flow until"));
      await.accept(() -> assertThat(site.firing()).containsExactly("drift pump/heat"));

      site.send(feed.between(30, 60));
      browser.press("Incidents");
      await.accept(() -> assertThat(browser.texts(".row .name")).contains(MARKUP));
      browser.press("<img");
      await.accept(() -> assertThat(browser.texts("#detail h2")).containsExactly(MARKUP));
      assertThat(browser.all("#comparison")).hasSize(1);
      browser.screenshot(Path.of("target", "console-alert.png"));
      browser.press("Mark as normal");
      browser.one("dialog button[value]").click();
      await.accept(() -> assertThat(site.firing()).containsExactly("drift pump/heat"));
      await.accept(() -> assertThat(browser.texts("#answer").get(0)).endsWith("showed is normal."));
      assertThat(browser.all("img")).isEmpty();
      assertThat(browser.complaints()).allMatch(complaint -> complaint.contains("401"));
    }
  }

  @Test
  void withNoTokenSetItMakesOneAndItsLinkLogsIn() throws Exception {
    Site site = new Site(folder);
    Topics.prepare(site.settings("--control"));
    try (Browser browser = new Browser();
        ConsoleServer console = open(site, null);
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
