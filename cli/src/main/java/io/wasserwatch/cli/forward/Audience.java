package io.wasserwatch.cli.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.option.LabelOptions;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Whom a process tells: which alerts are theirs, and where their console is.
 *
 * @param labels by name, the values of which an alert must have one
 * @param console null for messages without a link
 */
public record Audience(SortedMap<String, SortedSet<String>> labels, @Nullable URI console) {

  /** Reads the values of {@code --label} and {@code --console-url}. */
  public static Audience of(List<String> labels, @Nullable String consoleUrl) {
    SortedMap<String, SortedSet<String>> wanted = new TreeMap<>();
    for (String text : labels) {
      try {
        Map.Entry<String, String> label = LabelOptions.parse(text);
        wanted.computeIfAbsent(label.getKey(), name -> new TreeSet<>()).add(label.getValue());
      } catch (IllegalArgumentException wrong) {
        throw new UsageException(
            "--label cannot be " + Quote.of(text) + "; write NAME=VALUE: " + wrong.getMessage());
      }
    }
    return new Audience(wanted, consoleUrl == null ? null : consoleAt(consoleUrl));
  }

  /** The text is not quoted in the refusal, since it may hold the console's token. */
  private static URI consoleAt(String url) {
    String cure = "--console-url: write a URL such as https://wasserwatch.example.com/";
    try {
      URI uri = new URI(url);
      if (!url.matches("https?://.*") || uri.getHost() == null) {
        throw new UsageException(cure);
      } else if (uri.getRawFragment() != null || uri.getRawUserInfo() != null) {
        throw new UsageException(
            cure + ", without a login or #token=, since every message holds it");
      }
      return uri;
    } catch (URISyntaxException broken) {
      throw new UsageException(cure);
    }
  }

  /** An alert without a label has the empty value, so {@code team=} takes those of no team. */
  public boolean wants(Map<String, String> ofAlert) {
    return labels.entrySet().stream()
        .allMatch(label -> label.getValue().contains(ofAlert.getOrDefault(label.getKey(), "")));
  }

  Optional<String> linkTo(String incident) {
    return Optional.ofNullable(console)
        .map(uri -> uri.toASCIIString() + "#incident=" + URLEncoder.encode(incident, UTF_8));
  }
}
