package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.Headline;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.detect.incident.Incident;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A message about an incident.
 *
 * @param event {@code opened}, {@code worsened} or {@code ended}
 */
record Notification(String event, Incident<String> incident, Audience audience) {
  private static final int LEADING = 3;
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
            .put("title", Headline.of(incident))
            .put("streams", incident.streams())
            .put("since", incident.onset().toString())
            .put("start", incident.start().toString())
            .put("time", incident.latest().toString())
            .put("text", text() + link().map("\n"::concat).orElse(""));
    link().ifPresent(url -> json.put("url", url));
    ObjectNode labels = json.putObject("labels");
    incident.labels().forEach((name, values) -> values.forEach(labels.putArray(name)::add));
    incident.leading(LEADING).stream()
        .map(JsonAlerts::jsonOf)
        .forEach(json.putArray("alerts")::add);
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
    String escaped = escaped(text);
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
    ArrayNode blocks = json.putArray("blocks");
    blocks
        .addObject()
        .put("type", "section")
        .putObject("text")
        .put("type", "plain_text")
        .put("text", escaped)
        .put("emoji", false);
    // Only markup can hold a link, so the links have a block of their own, with no name in it.
    List<ObjectNode> links =
        news.stream().limit(IN_A_DIGEST).flatMap(one -> one.slackLink().stream()).toList();
    if (!links.isEmpty()) {
      blocks.addObject().put("type", "context").putArray("elements").addAll(links);
    }
    return json;
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private Optional<String> link() {
    return audience.linkTo(incident.id());
  }

  private Optional<ObjectNode> slackLink() {
    return link()
        .map(
            url ->
                JsonNodeFactory.instance
                    .objectNode()
                    .put("type", "mrkdwn")
                    .put("verbatim", true)
                    .put(
                        "text",
                        "<%s|Open %.8s in the console>"
                            .formatted(escaped(url), escaped(incident.id()))));
  }

  /** Which device, which metric, from what to what, and since when. */
  private String headline() {
    boolean isSuperseded = incident.lastResolved().map(AlertRecord::supersededBy).isPresent();
    String state =
        event.equals("ended")
            ? (isSuperseded ? "Superseded after " : "Ended after ")
                + TimePhrases.duration(incident.duration().toMillis())
            : incident.severity().label().toUpperCase(Locale.ROOT)
                + (event.equals("worsened") ? ", and worse" : "");
    String cause = Headline.of(incident);
    // The sentence of a silence or a copy has its own time.
    String since =
        cause.contains(", since ") ? "" : ", since " + Words.time(incident.onset()) + " UTC";
    return Terminal.plain(
        "%s: %s%s (%s%.8s)"
            .formatted(
                state,
                cause,
                since,
                incident.streams() > 1 ? "%.200s, ".formatted(incident.title()) : "",
                incident.id()));
  }

  /**
   * The headline, and what else changed. An ended incident gives the reason instead, since a
   * silence must not read as a recovery.
   */
  private String text() {
    boolean hasEnded = event.equals("ended");
    Stream<String> alerts =
        (hasEnded ? incident.lastResolved().stream() : incident.leading(LEADING).stream())
            .map(
                alert ->
                    Terminal.plain("%.200s: %.400s".formatted(alert.stream(), alert.summary())));
    int more = hasEnded ? 0 : incident.streams() - LEADING;
    return alerts.collect(
        Collectors.joining(
            "\n", headline() + "\n", more > 0 ? "\nand " + Words.count(more, "more stream") : ""));
  }
}
