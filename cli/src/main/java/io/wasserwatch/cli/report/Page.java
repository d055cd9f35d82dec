package io.wasserwatch.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/** Puts the page's style, scripts and data into one file. */
public final class Page {
  /** In the order of their use by each other. */
  private static final List<String> SCRIPTS =
      List.of("text.js", "plot.js", "history.js", "comparison.js", "detail.js", "incident.js");

  private static final ObjectWriter JSON =
      new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

  private Page() {}

  static String around(JsonNode data) throws IOException {
    // With no '<' in it, no name can end its element. The data goes in last, so none is a marker.
    return assemble("page.html", "Wasserwatch report", "", "overview.js", "main.js")
        .replace("{{data}}", JSON.writeValueAsString(data).replace("<", "\\u003c"));
  }

  /** The console's page, which asks its own server for data. */
  public static String console() throws IOException {
    return assemble("console.html", "Wasserwatch", "; connect-src 'self'", "live.js", "console.js");
  }

  private static String assemble(String page, String title, String allowed, String... ownScripts)
      throws IOException {
    StringBuilder script = new StringBuilder("\"use strict\";\n");
    for (String name : Stream.concat(SCRIPTS.stream(), Stream.of(ownScripts)).toList()) {
      script.append(resource(name));
    }
    String style = resource("style.css");
    // The browser runs this script and no other, and fetches nothing from elsewhere.
    String policy =
        "default-src 'none'; img-src data:; script-src "
            + hash(script.toString())
            + "; style-src "
            + hash(style)
            + allowed;
    return (resource("head.html") + resource(page))
        .replace("{{title}}", title)
        .replace("{{policy}}", policy)
        .replace("{{style}}", style)
        .replace("{{script}}", script);
  }

  /** With the line ends that a browser hashes, whatever the checkout had. */
  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every Java has SHA-256", impossible);
    }
  }
}
