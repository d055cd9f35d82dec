package io.wasserwatch.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.Incident;
import io.wasserwatch.detect.incident.IncidentLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Prints alerts: each as it comes in JSON, and in text one entry for all those of an incident. Any
 * thread may use it.
 */
public final class AlertPrinter implements Consumer<JsonNode> {
  private static final int ENDED_TO_KEEP = 1_000;

  private final Session session;
  private final Consumer<String> lines;
  private final IncidentLog<String> log = new IncidentLog<>(ENDED_TO_KEEP);
  private final List<Pending> pending = new ArrayList<>();
  private final Map<Incident<String>, Reported> reported = new WeakHashMap<>();

  private record Pending(JsonNode record, Incident<String> incident) {}

  private record Reported(int streams, Alert.Severity severity) {}

  public AlertPrinter(Session session) {
    this(session, line -> line);
  }

  /** Each line of text goes through the given change. */
  public AlertPrinter(Session session, UnaryOperator<String> wording) {
    this.session = session;
    lines = line -> session.terminal().result(wording.apply(line));
  }

  @Override
  public synchronized void accept(JsonNode record) {
    if (session.json()) {
      session.terminal().result(record.toString());
    } else {
      pending.add(new Pending(record, log.add(JsonAlerts.recordOf(record))));
    }
  }

  /**
   * Prints what has come since the last call. An incident is printed again once it has doubled,
   * grown worse or ended.
   */
  public synchronized void flush() {
    Map<Incident<String>, Pending> last = new HashMap<>();
    pending.forEach(next -> last.put(next.incident(), next));
    for (Pending next : pending) {
      Incident<String> incident = next.incident();
      Reported before = reported.get(incident);
      if (incident.streams() == 1) {
        lines.accept(AlertText.of(next.record()));
      } else if (before == null
          || incident.streams() >= 2 * before.streams()
          || incident.severity() != before.severity()) {
        reported.put(incident, new Reported(incident.streams(), incident.severity()));
        AlertText.entry(incident, before != null).forEach(lines);
      }
      if (incident.streams() > 1 && !incident.isOpen() && next.equals(last.get(incident))) {
        lines.accept(AlertText.end(incident));
      }
    }
    pending.clear();
    session.terminal().out().flush();
  }

  /**
   * Prints all alerts of a run, in their order. In text only the worst incidents are printed.
   *
   * @return a line that says what was left out, if anything was
   */
  public Optional<String> printWorst(List<JsonNode> records, int most) {
    IncidentLog<String> whole = new IncidentLog<>(Integer.MAX_VALUE);
    records.stream().map(JsonAlerts::recordOf).forEach(whole::add);
    List<Incident<String>> all = whole.all();
    List<Incident<String>> leftOut =
        all.subList(session.json() ? all.size() : Math.min(most, all.size()), all.size());
    Set<String> hidden = leftOut.stream().map(Incident::id).collect(Collectors.toSet());
    records.stream()
        .filter(record -> !hidden.contains(record.path("incident").asText()))
        .forEach(this);
    flush();
    if (leftOut.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    leftOut.forEach(incident -> counts.merge(incident.severity().label(), 1L, Long::sum));
    StringJoiner rest = new StringJoiner(", ");
    counts.forEach((severity, count) -> rest.add(Words.number(count) + " " + severity));
    return Optional.of(
        "These are the worst %s of %s; left out: %s. --top N prints more, and --report FILE charts them all."
            .formatted(most, Words.count(all.size(), "incident"), rest));
  }
}
