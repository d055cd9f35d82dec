package io.wasserwatch.detect.episode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.window.Series;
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

  /** An alert that is in an incident of its own. */
  public Alert(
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
      @Nullable String supersededBy) {
    this(
        id,
        type,
        status,
        stream,
        group,
        match,
        time,
        evidence,
        summary,
        rating,
        supersededBy,
        incidentOpenedBy(id));
  }

  /** The id of the incident that an alert is the first of. */
  public static String incidentOpenedBy(String id) {
    return UUID.nameUUIDFromBytes(("incident\n" + id).getBytes(UTF_8)).toString();
  }

  /** This record in another incident, and with the severity that follows from it. */
  public Alert inIncident(String shared, Severity severity) {
    return with(
        new Rating(severity, rating.seenBefore(), rating.windowMillis(), rating.isRoutine()),
        shared);
  }

  public Alert rated(Rating other) {
    return with(other, incident);
  }

  private Alert with(Rating other, String shared) {
    return new Alert(
        id,
        type,
        status,
        stream,
        group,
        match,
        time,
        evidence,
        summary,
        other,
        supersededBy,
        shared);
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
  public record SeenBefore(int count, @Nullable Long last) {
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
      Severity severity, @Nullable SeenBefore seenBefore, long windowMillis, boolean isRoutine) {
    /** The rating of all but drift. */
    public static final Rating WARNING = new Rating(Severity.WARNING, null, 0, false);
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

  /**
   * Opens an episode. Its id follows from the stream and the time, so a rerun gives the same one.
   *
   * @param repeat the number of the stream's earlier episodes of this type that began at this time
   */
  static Alert firing(
      Type type,
      Series series,
      @Nullable String match,
      int repeat,
      Evidence evidence,
      String summary,
      Rating rating) {
    long time = evidence.window().end();
    String name =
        String.join(
            "\n", type.label(), Long.toString(time), Integer.toString(repeat), series.key());
    String id = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    return new Alert(
        id,
        type,
        Status.FIRING,
        series.stream(),
        series.group(),
        match,
        time,
        evidence,
        summary,
        rating,
        null);
  }

  /** The record that ends this episode. */
  public Alert resolved(Status reason, long at, Evidence last, String why) {
    return new Alert(id, type, reason, stream, group, match, at, last, why, rating, supersededBy);
  }

  /** The record that ends this episode because a larger or different change has begun. */
  Alert supersededBy(Alert next) {
    String why = "superseded by a new alert: " + next.summary;
    return new Alert(
        id,
        type,
        Status.EXPIRED,
        stream,
        group,
        match,
        Math.max(time, next.time),
        next.evidence,
        why,
        rating,
        next.id);
  }
}
