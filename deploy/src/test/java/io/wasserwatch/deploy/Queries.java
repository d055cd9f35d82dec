package io.wasserwatch.deploy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The PromQL of the dashboard and of the alerting rules. */
final class Queries {
  private Queries() {}

  /** With Grafana's variables filled in. */
  static List<String> ofDashboard() throws IOException {
    return new ObjectMapper()
        .readTree(Path.of("grafana/wasserwatch.json").toFile()).findValuesAsText("expr").stream()
            .map(query -> query.replace("$job", "wasserwatch").replace("$__rate_interval", "5m"))
            .toList();
  }

  /** The metrics that either names. */
  static Set<String> metrics() throws IOException {
    String text =
        Files.readString(Path.of("grafana/wasserwatch.json"))
            + Files.readString(Path.of("prometheus/rules.yml"));
    return Pattern.compile("flink_\\w+")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
