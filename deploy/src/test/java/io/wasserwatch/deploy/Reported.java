package io.wasserwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The series that a cluster reports to Prometheus. The chart's reporter listens on every interface,
 * so its sibling from the same plugin stands in, which names them alike and pushes them here.
 */
final class Reported implements AutoCloseable {
  private static final String REPORTER = "metrics.reporter.prometheus.";

  private final Set<String> series = ConcurrentHashMap.newKeySet();
  private final Set<String> wanted = Queries.metrics();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  Reported() throws IOException {
    server.createContext(
        "/",
        push -> {
          new String(push.getRequestBody().readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.contains("{") && wanted.contains(nameOf(line)))
              .forEach(line -> series.add(line.substring(0, line.lastIndexOf(' '))));
          push.sendResponseHeaders(200, -1);
          push.close();
        });
    server.start();
  }

  Map<String, String> insteadOfTheReporterIn(Chart chart) throws IOException {
    String factory = chart.flinkConfiguration().get(REPORTER + "factory.class");
    return Map.of(
        REPORTER + "factory.class",
        factory.replace("PrometheusReporter", "PrometheusPushGatewayReporter"),
        REPORTER + "hostUrl",
        "http://127.0.0.1:" + server.getAddress().getPort(),
        REPORTER + "jobName",
        "flink",
        REPORTER + "interval",
        "1s");
  }

  /** Those that the dashboard or the rules name, and that have come. */
  Set<String> names() {
    return series.stream().map(Reported::nameOf).collect(Collectors.toSet());
  }

  /** For promtool: on these series, each query has a result, with every label that it groups by. */
  Map<String, Object> testOf(List<String> queries) {
    List<Object> checks = new ArrayList<>();
    for (String query : queries) {
      java.util.regex.Matcher by = Pattern.compile("by \\((\\w+)\\)").matcher(query);
      String labelled =
          by.find() ? query.replace("{job_name", "{" + by.group(1) + "!=\"\",job_name") : query;
      checks.add(
          Map.of(
              "expr",
              "count(" + labelled + ") > bool 0",
              "eval_time",
              "5m",
              "exp_samples",
              List.of(Map.of("labels", "{}", "value", 1))));
    }
    List<?> input = series.stream().map(one -> Map.of("series", one, "values", "0+1x5")).toList();
    return Map.of(
        "tests",
        List.of(Map.of("interval", "1m", "input_series", input, "promql_expr_test", checks)));
  }

  private static String nameOf(String line) {
    return line.substring(0, line.indexOf('{'));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
