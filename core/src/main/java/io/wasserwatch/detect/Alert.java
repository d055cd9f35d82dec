package io.wasserwatch.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The start or the end of an episode.
 *
 * @param match the other stream of a near-duplicate alert
 * @param time event time, in epoch milliseconds
 * @param rating that of the episode's start, in both of its records
 * @param supersededBy the id of the alert that took this one's place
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
    @Nullable String supersededBy) {

  /** What an alert is about. */
  public enum Type implements Labelled {
    DRIFT,
    NEAR_DUPLICATE,
    OUTLIER,
    SILENT,
    REPLAY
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
   * @param seenBefore null unless the alert is about drift
   */
  public record Rating(Severity severity, @Nullable SeenBefore seenBefore) {
    /** The rating of all but drift, and of every alert that version 1 stored. */
    public static final Rating WARNING = new Rating(Severity.WARNING, null);

    private void writeTo(DataOutput out) throws IOException {
      out.writeUTF(severity.name());
      Bytes.writeOptional(
          out,
          seenBefore,
          (seen, to) -> {
            Bytes.writeCount(to, seen.count());
            Bytes.writeOptional(to, seen.last(), (time, into) -> into.writeLong(time));
          });
    }

    private static Rating readFrom(DataInput in) throws IOException {
      return new Rating(
          Severity.valueOf(in.readUTF()),
          Bytes.readOptional(
              in,
              from ->
                  new SeenBefore(
                      Bytes.readSize(from), Bytes.readOptional(from, DataInput::readLong))));
    }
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
        next.time,
        next.evidence,
        why,
        rating,
        next.id);
  }

  public void writeTo(DataOutput out) throws IOException {
    for (String text : List.of(id, type.name(), status.name(), stream, group)) {
      out.writeUTF(text);
    }
    Bytes.writeOptional(out, match, (name, to) -> to.writeUTF(name));
    out.writeLong(time);
    evidence.window().writeTo(out);
    out.writeUTF(evidence.metric());
    out.writeDouble(evidence.distance());
    out.writeDouble(evidence.threshold());
    Bytes.writeOptional(out, evidence.explanation(), Explanation::writeTo);
    Bytes.writeOptional(out, evidence.detail(), Detail::write);
    out.writeUTF(summary);
    rating.writeTo(out);
    Bytes.writeOptional(out, supersededBy, (next, to) -> to.writeUTF(next));
  }

  public static Alert readFrom(DataInput in, int version) throws IOException {
    return new Alert(
        in.readUTF(),
        Type.valueOf(in.readUTF()),
        Status.valueOf(in.readUTF()),
        in.readUTF(),
        in.readUTF(),
        Bytes.readOptional(in, from -> from.readUTF()),
        in.readLong(),
        new Evidence(
            Span.readFrom(in),
            in.readUTF(),
            in.readDouble(),
            in.readDouble(),
            Bytes.readOptional(in, Explanation::readFrom),
            Bytes.readOptional(in, Detail::read)),
        in.readUTF(),
        version < 2 ? Rating.WARNING : Rating.readFrom(in),
        version < 2 ? null : Bytes.readOptional(in, from -> from.readUTF()));
  }
}
