package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.incident.Incident;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A message about an incident.
 *
 * @param event {@code opened}, {@code worsened} or {@code ended}
 */
record Notification(String event, Incident<String> incident) {
  private static final int WORST = 3;
  private static final int IN_A_DIGEST = 10;

  /** Slack refuses a section of more than 3,000 characters. */
  private static final int LONGEST = 2_990;

  ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("event", event)
            .put("incident", incident.id())
            .put("severity", incident.severity().label())
            .put("title", incident.title())
            .put("streams", incident.streams())
            .put("start", incident.start().toString())
            .put("time", incident.latest().toString())
            .put("text", text());
    incident.leading(WORST).stream().map(JsonAlerts::jsonOf).forEach(json.putArray("alerts")::add);
    return json;
  }

  /** One message for all the news, in which no name is markup, a mention or a link. */
  static ObjectNode forSlack(List<Notification> news) {
    String text =
        news.size() == 1
            ? news.get(0).text()
            : Words.count(news.size(), "incident")
                + " have news. The worst:\n"
                + news.stream()
                    .limit(IN_A_DIGEST)
                    .map(Notification::headline)
                    .collect(Collectors.joining("\n"));
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    if (escaped.length() > LONGEST) {
      escaped = escaped.substring(0, LONGEST).replaceFirst("(&[a-z]*|\\p{Cs})$", "") + "…";
    }
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("text", escaped)
            .put("mrkdwn", false)
            .put("unfurl_links", false)
            .put("unfurl_media", false);
    json.putArray("blocks")
        .addObject()
        .put("type", "section")
        .putObject("text")
        .put("type", "plain_text")
        .put("text", escaped)
        .put("emoji", false);
    return json;
  }

  private String headline() {
    String state =
        event.equals("ended")
            ? "Ended"
            : incident.severity().label().toUpperCase(Locale.ROOT)
                + (event.equals("worsened") ? ", and worse" : "");
    String time =
        event.equals("ended")
            ? "after " + TimePhrases.duration(incident.duration().toMillis())
            : "since " + Words.time(incident.start()) + " UTC";
    return Terminal.plain(
        "%s: %s of %.200s, %s (%.8s)"
            .formatted(state, incident.type(), incident.title(), time, incident.id()));
  }

  /** An ended incident gives the reason, since a silence must not read as a recovery. */
  private String text() {
    return (event.equals("ended")
            ? incident.lastResolved().stream()
            : incident.leading(WORST).stream())
        .map(alert -> Terminal.plain("%.200s: %.400s".formatted(alert.stream(), alert.summary())))
        .collect(Collectors.joining("\n", headline() + "\n", ""));
  }
}
