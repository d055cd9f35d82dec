package io.wasserwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.wasserwatch.cli.terminal.LocalOptions;
import io.wasserwatch.cli.terminal.Subcommand;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.OptionTables;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.ParseResult;

/** Keeps the manual true. With {@code -Dupdate} it writes the options page anew. */
class DocsTest {
  private static final Path ROOT = Path.of("..");

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      List<Path> pages = docs.filter(path -> path.toString().endsWith(".md")).toList();
      return Stream.concat(
          Stream.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")), pages.stream());
    }
  }

  private static List<String> found(String regex, Path page) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(page).replace("\\\n", " "))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static Settings parse(List<String> words) {
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());
    ParseResult parsed = Wasserwatch.commands(terminal).parseArgs(words.toArray(String[]::new));
    return parsed.hasSubcommand()
        ? ((Subcommand) parsed.subcommand().commandSpec().userObject()).settings()
        : Settings.DEFAULTS;
  }

  /**
   * Parses a command as the product would. Files that it names are taken to be there, and empty.
   */
  private static void check(String line, Path folder) throws IOException {
    List<String> words = new ArrayList<>();
    Matcher word = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)").matcher(line);
    while (word.find() && !word.group().matches("[|&#]|\\d?[<>].*")) {
      words.add(word.group().replaceAll("^['\"]|['\"]$", ""));
    }
    for (int i = 1; i < words.size(); i++) {
      if (List.of("--config", "--kafka-properties").contains(words.get(i - 1))) {
        words.set(i, Files.createTempFile(folder, "", "").toString());
      }
    }
    assertThatCode(() -> Rules.check(parse(words))).as(line).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyExampleCommandIsOneThatTheProductTakes(Path page, @TempDir Path folder)
      throws IOException {
    for (String line : found("(?m)^(?:\\$ )?(?:\\./|bin/)?wasserwatch (?!bench)(.*)$", page)) {
      check(line, folder);
    }
    for (String yaml : found("(?s)```yaml\n(# wasserwatch.yaml\n.*?)```", page)) {
      Rules.check(
          parse(
              List.of(
                  "run",
                  "--config",
                  Files.writeString(folder.resolve("options.yaml"), yaml).toString())));
    }
  }

  @Test
  void everyCommandsHelpHasExamplesThatTheProductTakes(@TempDir Path folder) throws IOException {
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), new StringWriter(), new StringWriter());
    for (String command : Wasserwatch.commands(terminal).getSubcommands().keySet()) {
      List<String> examples =
          Outcome.of(command, "--help")
              .out()
              .lines()
              .filter(line -> line.startsWith("  wasserwatch "))
              .toList();
      assertThat(examples).as(command).isNotEmpty();
      for (String example : examples) {
        check(example.substring("  wasserwatch ".length()), folder);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) throws IOException {
    assertThat(found("]\\((?!https?:|#)([^)#\\s]+)", page))
        .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
  }

  @Test
  void theOptionsPageIsWhatTheDeclarationsSay() throws IOException {
    Path page = ROOT.resolve("docs/options.md");
    String marker =
        "<!-- The rest is generated: mvn test -pl cli -am -Dtest=DocsTest -Dsurefire.failIfNoSpecifiedTests=false -Dupdate -->\n";
    String text = Files.readString(page);
    String expected =
        text.substring(0, text.indexOf(marker))
            + marker
            + OptionTables.of(LocalOptions.withThoseOfTheJob());
    if (System.getProperty("update") != null) {
      Files.writeString(page, expected);
    }
    assertThat(page).content(UTF_8).isEqualTo(expected);
  }
}
