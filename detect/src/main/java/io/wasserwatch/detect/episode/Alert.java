package io.wasserwatch.detect.episode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.window.Span;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The start or the end of an episode.
 *
 * @param match the other stream of a near-duplicate alert
 * @param time event time, in epoch milliseconds
 * @param rating that of the episode's start, in both of its records
 * @param supersededBy the id of the alert that took this one's place
 * @param incident the id that alerts with a likely common cause share
 */
public record Alert(
    String id,
    Type type,
    Status status,
    String stream,
    String group,
    @Nullable String match,
    long time,
    Evidence evidence,
    String summary,
    Rating rating,
    @Nullable String supersededBy,
    String incident) {

  /** The id of the incident that an alert is the first of. */
  public static String incidentOpenedBy(String id) {
    return UUID.nameUUIDFromBytes(("incident\n" + id).getBytes(UTF_8)).toString();
  }

  /** This record in another incident, and with the severity that follows from it. */
  public Alert inIncident(String shared, Severity severity) {
    Rating raised = new Rating(severity, rating.seenBefore, rating.windowMillis, rating.isRoutine);
    return with(status, time, evidence, summary, raised, supersededBy, shared);
  }

  public Alert rated(Rating other) {
    return with(status, time, evidence, summary, other, supersededBy, incident);
  }

  /** The record that ends this episode. */
  public Alert resolved(Status reason, long at, Evidence last, String why) {
    return with(reason, at, last, why, rating, supersededBy, incident);
  }

  /** The record that ends this episode because a larger or different change has begun. */
  Alert supersededBy(Alert next) {
    String why = "superseded by a new alert: " + next.summary;
    long at = Math.max(time, next.time);
    return with(Status.EXPIRED, at, next.evidence, why, rating, next.id, incident);
  }

  /** This record as the start of an episode that is only for the record. */
  public Alert excused(String why) {
    return with(Status.FIRING, time, evidence, why, Rating.EXCUSED, null, incident);
  }

  private Alert with(
      Status state,
      long at,
      Evidence seen,
      String text,
      Rating rated,
      @Nullable String next,
      String shared) {
    return new Alert(id, type, state, stream, group, match, at, seen, text, rated, next, shared);
  }

  /** What an alert is about. */
  public enum Type implements Labelled {
    DRIFT,
    NEAR_DUPLICATE,
    OUTLIER,
    SILENT,
    REPLAY,
    JOINT,
    LIMIT
  }

  /** Firing, or resolved for one of four reasons. */
  public enum Status implements Labelled {
    FIRING,
    RECOVERED,
    REBASELINED,
    DIVERGED,
    EXPIRED
  }

  /** How urgent an alert is. {@link #INFO} is for the record, and pages nobody. */
  public enum Severity implements Labelled {
    INFO,
    WARNING,
    CRITICAL
  }

  /**
   * The earlier drift episodes in which a stream looked as it does now.
   *
   * @param last when the latest of them began; null if there is none
   */
  public record SeenBefore(@Count int count, @Nullable Long last) {
    public static final SeenBefore NEVER = new SeenBefore(0, null);
  }

  /**
   * How much attention an episode deserves.
   *
   * @param seenBefore null unless the alert is about drift or joint drift
   * @param windowMillis the usual time between the stream's windows; 0 if the detector does not
   *     know it
   * @param isRoutine whether the severity stands whatever other alerts begin with it, as for a
   *     change that is familiar
   */
  public record Rating(
      Severity severity,
      @Nullable SeenBefore seenBefore,
      @Count long windowMillis,
      boolean isRoutine) {
    /** The rating of all but drift. */
    public static final Rating WARNING = new Rating(Severity.WARNING, null, 0, false);

    /**
     * Of a harmless silence. Other alerts do not raise it, since a whole site has its night at
     * once.
     */
    public static final Rating EXCUSED = new Rating(Severity.INFO, null, 0, true);
  }

  /**
   * The measurement behind an alert.
   *
   * @param explanation what changed, in a drift alert
   * @param detail what an alert of another type adds
   */
  public record Evidence(
      Span window,
      String metric,
      double distance,
      double threshold,
      @Nullable Explanation explanation,
      @Nullable Detail detail) {
    /** A measurement of drift. */
    public Evidence(
        Span window,
        String metric,
        double distance,
        double threshold,
        @Nullable Explanation explanation) {
      this(window, metric, distance, threshold, explanation, null);
    }

    /** A measurement of anything but drift. */
    public static Evidence detailed(
        Span window, String metric, double distance, double threshold, Detail detail) {
      return new Evidence(window, metric, distance, threshold, null, detail);
    }
  }
}
