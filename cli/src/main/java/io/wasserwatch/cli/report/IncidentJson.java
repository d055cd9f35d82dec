package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Episode;
import io.wasserwatch.detect.incident.Incident;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** An incident as the report and the console draw it. */
public final class IncidentJson {
  /** The alerts that an incident's chart has room for. */
  public static final int LANES = 60;

  private IncidentJson() {}

  /** Its row in a list. */
  public static ObjectNode row(Incident<?> incident) {
    AlertRecord<?> worst = incident.worst(1).get(0);
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", incident.id())
            .put("stream", incident.title())
            .put("severity", incident.severity().label())
            .put("type", worst.type())
            .put(
                "summary",
                incident.alerts() == 1
                    ? worst.summary()
                    : String.format(
                        Locale.ROOT,
                        "%,d alerts; the worst is %s: %s",
                        incident.alerts(),
                        worst.stream(),
                        worst.summary()))
            .put("time", incident.start().toEpochMilli());
    return incident.isOpen()
        ? json
        : json.put("end", incident.latest().toEpochMilli()).put("reason", "ended");
  }

  /**
   * The row, and as {@code lanes} the places of the first of some alerts, in the order in which
   * they began.
   */
  public static <C> ObjectNode withLanes(Incident<C> incident, List<Episode<C>> alerts) {
    ObjectNode json = row(incident);
    IntStream.range(0, Math.min(LANES, alerts.size()))
        .boxed()
        .sorted(Comparator.comparing(place -> alerts.get(place).first().time()))
        .forEach(json.putArray("lanes")::add);
    return json;
  }
}
