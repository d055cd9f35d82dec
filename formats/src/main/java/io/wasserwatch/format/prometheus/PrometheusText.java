package io.wasserwatch.format.prometheus;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.text.Quote;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text format of Prometheus and OpenMetrics: {@code name{label="value"} 1.5 1711577670000}.
 * Since Prometheus 3 a name may be quoted, and the metric's then stands among the labels.
 */
public final class PrometheusText {
  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final String LABEL =
      "\\h*+(?:([\\w.]++|" + QUOTED + ")\\h*+=\\h*+)?+(" + QUOTED + ")\\h*+,?+";
  private static final Pattern ONE_LABEL = Pattern.compile(LABEL);

  /** An exemplar may follow a {@code #}. */
  private static final Pattern SAMPLE =
      Pattern.compile(
          "\\h*+(?<name>[a-zA-Z_:][\\w:.]*+|(?=\\{\"))\\h*+(?:\\{(?<labels>(?:"
              + LABEL
              + ")*+)\\h*+})?\\h*+(?<value>[-+.\\w]++)(?:\\h++(?<time>[-+.\\w]++))?\\h*+(?:#.*)?");

  private static final Pattern TYPE = Pattern.compile("# TYPE (" + QUOTED + "|\\S+) (\\w+)\\s*");

  private final ObservationCollector collector;
  private final PrometheusSeries series;

  public PrometheusText(ObservationCollector collector) {
    this.collector = collector;
    series = new PrometheusSeries(collector);
  }

  /** Whether a line is one that no other format has: a declaration, or a sample with labels. */
  public static boolean resembles(String line) {
    return line.startsWith("# TYPE ")
        || line.startsWith("# HELP ")
        || (line.indexOf('{') >= 0 && line.length() < 10_000 && SAMPLE.matcher(line).matches());
  }

  /**
   * Reads one scrape. Its declarations also hold for later ones, and a broken line spoils no other.
   */
  public void read(String text, Origin origin) {
    for (String line : (Iterable<String>) text.lines()::iterator) {
      Matcher type = TYPE.matcher(line);
      if (type.matches()) {
        series.declare(unquoted(type.group(1)), type.group(2));
      } else if (!line.isBlank() && !line.stripLeading().startsWith("#")) {
        collector.part(() -> sample(line, origin));
      }
    }
    series.flush();
  }

  private void sample(String line, Origin origin) {
    Matcher sample = SAMPLE.matcher(line);
    if (!sample.matches()) {
      throw new Rejection(Cause.SYNTAX, "broken Prometheus text: " + Quote.of(line));
    }
    SortedMap<String, String> labels = new TreeMap<>();
    Matcher label = ONE_LABEL.matcher(requireNonNullElse(sample.group("labels"), ""));
    while (label.find()) {
      String key = requireNonNullElse(label.group(1), PrometheusSeries.NAME);
      labels.put(unquoted(key), unquoted(label.group(2)));
    }
    String name = requireNonNullElse(labels.remove(PrometheusSeries.NAME), sample.group("name"));
    // A scrape does not say whose it is, so on a topic the key does.
    if (!origin.topic().isEmpty()
        && !origin.stream().isEmpty()
        && !name.startsWith(origin.stream())) {
      labels.putIfAbsent("instance", origin.stream());
    }
    String stamp = sample.group("time");
    long time = stamp == null ? origin.time() : collector.literals().time(stamp);
    series.add(name, labels, time, collector.literals().number(sample.group("value")));
  }

  private static String unquoted(String text) {
    return text.length() > 1 && text.startsWith("\"")
        ? text.substring(1, text.length() - 1).replaceAll("\\\\([\\\\\"])", "$1")
        : text;
  }
}
