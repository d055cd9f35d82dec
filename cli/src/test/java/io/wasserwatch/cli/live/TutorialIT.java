package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.WebServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the tutorial in their order, each as a process. */
@Tag("slow")
class TutorialIT {
  private static final Path PAGE = Path.of("../docs/tutorial.md");

  @TempDir Path folder;
  private final Deque<Product> running = new ArrayDeque<>();
  private final Deque<String> commands = new ArrayDeque<>();
  private Map<String, String> environment;

  @AfterEach
  void stop() {
    running.forEach(Product::close);
  }

  @Test
  void leadsFromAFileToANotification() throws Exception {
    int brokerPort = LocalBroker.free(0);
    int consolePort = LocalBroker.free(0);
    String page = Files.readString(PAGE);
    page.lines()
        .filter(line -> line.startsWith("./wasserwatch "))
        .map(line -> line.replace("9092", "" + brokerPort).replace("8470", "" + consolePort))
        .forEach(commands::add);
    List<String> told = new CopyOnWriteArrayList<>();
    try (WebServer slack =
        new WebServer(
            "127.0.0.1",
            0,
            exchange -> {
              told.add(
                  Outcome.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                      .get("text")
                      .asText());
              WebServer.reply(exchange, 200, "text/plain", "ok");
            })) {
      environment = Map.of("SLACK_URL", slack.address());

      assertThat(finish(next())).contains("pump-1/flow", "pump-2/pressure");
      String alert =
          page.lines().filter(line -> line.contains(" DRIFT ")).findFirst().orElseThrow();
      assertThat(finish(next())).contains(alert, "1 alert,");
      assertThat(folder.resolve("report.html")).content(UTF_8).contains("pump-2/pressure");

      Product broker = start(next());
      broker.until(() -> assertThat(broker.printed()).contains("" + brokerPort));
      finish(next());
      Product job = start(next());
      job.until(() -> assertThat(printed(job)).contains(alert));

      String status = next();
      job.until(() -> assertThat(finish(status)).contains("pump-2/pressure"));
      Product console = start(next());
      console.until(() -> assertThat(console.printed()).contains(":" + consolePort));
      try (InputStream html = URI.create("http://localhost:" + consolePort).toURL().openStream()) {
        assertThat(new String(html.readAllBytes(), UTF_8)).contains("Wasserwatch");
      }

      Product notifier = start(next());
      notifier.until(
          () ->
              assertThat(told)
                  .singleElement()
                  .asString()
                  .startsWith("CRITICAL")
                  .contains("pump-2/pressure"));
      finish(next());
      notifier.until(
          () ->
              assertThat(told)
                  .hasSize(2)
                  .last()
                  .asString()
                  .startsWith("Ended")
                  .contains("silenced for 2h: new seal"));
      assertThat(commands).isEmpty();
    }
  }

  private String next() {
    return commands.remove();
  }

  /** Starts a line of the page, with its output in the test's folder. */
  private Product start(String line) throws IOException {
    List<String> words = new ArrayList<>();
    Matcher word = Pattern.compile("'([^']*)'|[^\\s&]+").matcher(line);
    while (word.find()) {
      String text = word.group(1) != null ? word.group(1) : word.group();
      boolean isOutput = text.equals("state") || text.equals("report.html");
      words.add(
          isOutput ? folder.resolve(text).toString() : text.replace("examples/", "../examples/"));
    }
    words.addAll(List.of("--output", "text"));
    Product product =
        new Product(folder, environment, words.get(1), words.subList(2, words.size()));
    running.push(product);
    return product;
  }

  private String finish(String line) throws Exception {
    Product product = start(line);
    assertThat(product.exit()).as(line).isZero();
    return printed(product);
  }

  private static String printed(Product product) throws IOException {
    return new String(product.printed().getBytes(ISO_8859_1), UTF_8);
  }
}
