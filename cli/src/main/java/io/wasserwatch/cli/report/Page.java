package io.wasserwatch.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.wasserwatch.cli.local.Tokens;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Puts a page's style, scripts and data into one file. The scripts stay modules: an import map
 * gives the browser each one's text as a data URL.
 */
public final class Page {
  /**
   * {@code #chart/plot.js} is that resource beside this class, as {@code package.json} also says.
   */
  private static final Pattern IMPORT = Pattern.compile("(?m) from \"#([\\w/.-]+)\";$");

  private static final ObjectWriter JSON =
      new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

  private Page() {}

  static String around(JsonNode data) throws IOException {
    // With no '<' in it, no name can end its element. The data goes in last, so none is a marker.
    return assemble("report", "Wasserwatch report", "")
        .replace("{{data}}", JSON.writeValueAsString(data).replace("<", "\\u003c"));
  }

  /** The console's page, which asks its own server for data. */
  public static String console() throws IOException {
    return assemble("console", "Wasserwatch", "; connect-src 'self'");
  }

  private static String assemble(String folder, String title, String allowed) throws IOException {
    Map<String, String> modules = new TreeMap<>();
    addWithImports(folder + "/main.js", modules);
    String library = chartLibrary();
    modules.put(
        "uplot",
        dataUrl(
            "/*\n%s*/\n%s\nexport default uPlot;"
                .formatted(
                    resource(library + "LICENSE"), resource(library + "dist/uPlot.iife.min.js"))));
    // The browser runs only what has this nonce or is imported by it, and fetches nothing else.
    String nonce = Tokens.random();
    String policy =
        "default-src 'none'; base-uri 'none'; img-src data:; script-src 'nonce-%s'; style-src 'nonce-%s'%s"
            .formatted(nonce, nonce, allowed);
    return (resource("head.html") + resource(folder + "/body.html"))
        .replace("{{title}}", title)
        .replace("{{policy}}", policy)
        .replace("{{nonce}}", nonce)
        .replace("{{style}}", resource(library + "dist/uPlot.min.css") + resource("style.css"))
        .replace("{{modules}}", JSON.writeValueAsString(Map.of("imports", modules)));
  }

  private static void addWithImports(String name, Map<String, String> modules) throws IOException {
    String source = resource(name);
    if (modules.put("#" + name, dataUrl(source + "//# sourceURL=" + name)) == null) {
      for (MatchResult imported : IMPORT.matcher(source).results().toList()) {
        addWithImports(imported.group(1), modules);
      }
    }
  }

  /** The folder of uPlot in its WebJar. */
  private static String chartLibrary() throws IOException {
    Properties pom = new Properties();
    pom.load(new StringReader(resource("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
    return "/META-INF/resources/webjars/uplot/" + pom.getProperty("version") + "/";
  }

  private static String dataUrl(String script) {
    return "data:text/javascript;base64,"
        + Base64.getEncoder().encodeToString(script.getBytes(UTF_8));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
