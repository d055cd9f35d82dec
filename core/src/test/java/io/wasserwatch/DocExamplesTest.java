package io.wasserwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles and runs each Java example in the library's pages, with the imports that the first one
 * lists. An example must print what its {@code // →} comments say.
 */
class DocExamplesTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?ms)^```java\\n(.*?)^```");
  private static final Pattern PRINTED = Pattern.compile("// → (.*)");

  @TestFactory
  Stream<DynamicTest> everyExamplePrintsWhatThePageSays(@TempDir Path folder) throws IOException {
    String pages =
        Files.readString(Path.of("../docs/library.md"))
            + Files.readString(Path.of("../docs/method.md"));
    List<String> blocks = EXAMPLE.matcher(pages).results().map(match -> match.group(1)).toList();
    StringBuilder source = new StringBuilder(blocks.get(0)).append("public class Examples {\n");
    for (int i = 1; i < blocks.size(); i++) {
      source.append("public static void example%d() {\n%s}\n".formatted(i, blocks.get(i)));
    }
    compile(Files.writeString(folder.resolve("Examples.java"), source.append("}\n")));
    return IntStream.range(1, blocks.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    blocks.get(i).lines().findFirst().orElseThrow(),
                    () ->
                        assertThat(run(folder, "example" + i).lines())
                            .isNotEmpty()
                            .containsExactlyElementsOf(
                                PRINTED
                                    .matcher(blocks.get(i))
                                    .results()
                                    .map(m -> m.group(1))
                                    .toList())));
  }

  private static void compile(Path file) {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                classPath,
                file.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  private static String run(Path folder, String method) throws Exception {
    PrintStream out = System.out;
    Locale locale = Locale.getDefault();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    URL[] classes = {folder.toUri().toURL()};
    try (URLClassLoader loader =
        new URLClassLoader(classes, DocExamplesTest.class.getClassLoader())) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      Locale.setDefault(Locale.ROOT);
      loader.loadClass("Examples").getMethod(method).invoke(null);
    } finally {
      System.setOut(out);
      Locale.setDefault(locale);
    }
    return printed.toString(UTF_8);
  }
}
