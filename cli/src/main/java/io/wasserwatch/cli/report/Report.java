package io.wasserwatch.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.cli.terminal.RowNames;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a run's alerts and scores, from any thread and in bounded memory, and writes the page.
 */
public final class Report implements AutoCloseable {
  static final int MOST_EPISODES = 10_000;

  /** A live run remembers one or two times this many windows of streams that have not alerted. */
  private static final long LIVE_SEGMENT = 500_000;

  private final Path page;
  private final ScoreSpool spool;
  private final ListedEpisodes log = new ListedEpisodes(MOST_EPISODES);
  private final Charts charts = new Charts();
  private final Coverage coverage = new Coverage();
  private @Nullable RowNames rows;
  private JsonNode evaluation = NullNode.getInstance();

  Report(Path page, Path scratch, long segmentScores) throws IOException {
    requireWritable(page);
    this.page = page;
    spool = new ScoreSpool(scratch, segmentScores);
  }

  /** For input with an end. Matches come after all scores there, so every score is kept on disk. */
  public static Report ofBoundedRun(Path page, Path scratch) throws IOException {
    return new Report(page, scratch, Long.MAX_VALUE);
  }

  /** For a run of any length, in bounded space on disk too. */
  public static Report ofLiveRun(Path page, Path scratch) throws IOException {
    return new Report(page, scratch, LIVE_SEGMENT);
  }

  /** Fails now rather than after the run, and leaves an earlier page as it is. */
  private static void requireWritable(Path page) throws IOException {
    boolean existed = Files.exists(page, LinkOption.NOFOLLOW_LINKS);
    Files.newOutputStream(page, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
    if (!existed) {
      Files.delete(page);
    }
  }

  public synchronized void add(JsonNode alert) {
    log.add(JsonAlerts.recordOf(alert));
  }

  public synchronized void add(Score score) {
    coverage.add(score);
    try {
      if (spool.isFull()) {
        chartOldestScores();
      }
      spool.add(score);
    } catch (IOException full) {
      throw new RunException(
          "cannot keep the report's windows in the temporary folder: " + full.getMessage(), full);
    }
  }

  /** Adds how the alerts met labelled incidents. The streams of the misses get charts. */
  public synchronized void showEvaluation(JsonNode outcome) {
    evaluation = outcome;
  }

  /** For input without times: the page names rows or cycles in their place. */
  public synchronized void nameRows(RowNames names) {
    rows = names;
  }

  private void chartOldestScores() throws IOException {
    List<Moment> missed = new ArrayList<>();
    for (JsonNode miss : evaluation.path("misses")) {
      miss.path("streams")
          .forEach(name -> missed.add(new Moment(name.asText(), miss.path("start").asLong())));
    }
    charts.follow(missed, log.episodes());
    spool.drainOldest(charts::add);
  }

  /**
   * Writes the page.
   *
   * @param input what the run read
   * @param notes all that the run said on standard error
   */
  public synchronized void write(String input, long streams, long windows, List<String> notes) {
    try {
      while (!spool.isEmpty()) {
        chartOldestScores();
      }
      ObjectNode json = PageData.of(log.episodes(), charts);
      json.set("incidents", PageData.incidents(log.episodes()));
      json.put("input", input).put("streams", streams).put("windows", windows);
      json.put("leftOut", log.leftOut()).put("mostCharts", Charts.MOST_STREAMS);
      notes.forEach(json.putArray("notes")::add);
      coverage.addTo(json);
      json.set("evaluation", evaluation);
      if (rows != null) {
        nameRowsIn(json, rows);
      }
      Files.writeString(page, Page.around(json));
    } catch (IOException failed) {
      throw new RunException("cannot write " + page + ": " + failed.getMessage(), failed);
    }
  }

  private static void nameRowsIn(ObjectNode json, RowNames rows) {
    json.putObject("rows").put("noun", rows.noun()).put("first", rows.first());
    for (String field : List.of("summary", "why")) {
      for (JsonNode alert : json.findParents(field)) {
        ((ObjectNode) alert).put(field, rows.in(alert.get(field).asText()));
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    spool.close();
  }
}
