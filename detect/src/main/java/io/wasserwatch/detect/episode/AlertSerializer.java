package io.wasserwatch.detect.episode;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** The bytes of alerts, and of the open episode in a detector's state. */
public final class AlertSerializer {
  private AlertSerializer() {}

  public static void write(Alert alert, DataOutput out) throws IOException {
    for (String text :
        List.of(
            alert.id(),
            alert.type().name(),
            alert.status().name(),
            alert.stream(),
            alert.group())) {
      out.writeUTF(text);
    }
    Bytes.writeOptional(out, alert.match(), (name, to) -> to.writeUTF(name));
    out.writeLong(alert.time());
    Alert.Evidence evidence = alert.evidence();
    evidence.window().writeTo(out);
    out.writeUTF(evidence.metric());
    out.writeDouble(evidence.distance());
    out.writeDouble(evidence.threshold());
    Bytes.writeOptional(out, evidence.explanation(), AlertSerializer::writeExplanation);
    Bytes.writeOptional(out, evidence.detail(), AlertSerializer::writeDetail);
    out.writeUTF(alert.summary());
    out.writeUTF(alert.rating().severity().name());
    Bytes.writeOptional(out, alert.rating().seenBefore(), AlertSerializer::writeSeenBefore);
    Bytes.writeCount(out, alert.rating().windowMillis());
    out.writeBoolean(alert.rating().isRoutine());
    Bytes.writeOptional(out, alert.supersededBy(), (next, to) -> to.writeUTF(next));
    out.writeUTF(alert.incident());
  }

  public static Alert read(DataInput in) throws IOException {
    return new Alert(
        in.readUTF(),
        Alert.Type.valueOf(in.readUTF()),
        Alert.Status.valueOf(in.readUTF()),
        in.readUTF(),
        in.readUTF(),
        Bytes.readOptional(in, from -> from.readUTF()),
        in.readLong(),
        new Alert.Evidence(
            Span.readFrom(in),
            in.readUTF(),
            in.readDouble(),
            in.readDouble(),
            Bytes.readOptional(in, AlertSerializer::readExplanation),
            Bytes.readOptional(in, AlertSerializer::readDetail)),
        in.readUTF(),
        readRating(in),
        Bytes.readOptional(in, from -> from.readUTF()),
        in.readUTF());
  }

  public static void writeEpisodes(Episodes episodes, DataOutput out) throws IOException {
    Bytes.writeOptional(out, episodes.open, AlertSerializer::write);
    out.writeLong(episodes.lastStart);
    Bytes.writeCount(out, episodes.repeats);
  }

  public static Episodes readEpisodes(DataInput in) throws IOException {
    Episodes episodes = new Episodes();
    episodes.open = Bytes.readOptional(in, AlertSerializer::read);
    episodes.lastStart = in.readLong();
    episodes.repeats = Bytes.readSize(in);
    return episodes;
  }

  public static void writeProfile(Profile profile, DataOutput out) throws IOException {
    out.writeBoolean(profile.isCurve());
    out.writeDouble(profile.level());
    out.writeDouble(profile.spread());
    Bytes.writeAll(out, profile.values(), (value, to) -> to.writeDouble(value));
  }

  public static Profile readProfile(DataInput in) throws IOException {
    return new Profile(
        in.readBoolean(),
        in.readDouble(),
        in.readDouble(),
        Bytes.readAll(in, DataInput::readDouble));
  }

  private static void writeSeenBefore(Alert.SeenBefore seen, DataOutput out) throws IOException {
    Bytes.writeCount(out, seen.count());
    Bytes.writeOptional(out, seen.last(), (time, to) -> to.writeLong(time));
  }

  private static Alert.Rating readRating(DataInput in) throws IOException {
    return new Alert.Rating(
        Alert.Severity.valueOf(in.readUTF()),
        in.readBoolean()
            ? new Alert.SeenBefore(Bytes.readSize(in), Bytes.readOptional(in, DataInput::readLong))
            : null,
        Bytes.readCount(in),
        in.readBoolean());
  }

  private static void writeExplanation(Explanation explanation, DataOutput out) throws IOException {
    Bytes.writeAll(out, explanation.changed(), (aspect, to) -> to.writeUTF(aspect.name()));
    writeProfile(explanation.baseline(), out);
    writeProfile(explanation.current(), out);
    Bytes.writeOptional(
        out,
        explanation.where(),
        (stretch, to) -> {
          to.writeDouble(stretch.from());
          to.writeDouble(stretch.to());
          to.writeDouble(stretch.peak());
        });
    Bytes.writeOptional(
        out,
        explanation.resembles(),
        (example, to) -> {
          to.writeUTF(example.name());
          to.writeDouble(example.distance());
        });
  }

  private static Explanation readExplanation(DataInput in) throws IOException {
    return new Explanation(
        Bytes.readAll(in, from -> Explanation.Aspect.valueOf(from.readUTF())),
        readProfile(in),
        readProfile(in),
        in.readBoolean()
            ? new Explanation.Stretch(in.readDouble(), in.readDouble(), in.readDouble())
            : null,
        in.readBoolean() ? new Explanation.Resemblance(in.readUTF(), in.readDouble()) : null);
  }

  private static void writeDetail(Detail detail, DataOutput out) throws IOException {
    if (detail instanceof Detail.Likeness likeness) {
      out.writeByte('l');
      likeness.matchWindow().writeTo(out);
      out.writeDouble(likeness.chanceDistance());
      out.writeBoolean(likeness.couldBeChance());
    } else if (detail instanceof Detail.Copy copy) {
      out.writeByte('y');
      copy.matchWindow().writeTo(out);
      out.writeDouble(copy.chanceDistance());
      out.writeDouble(copy.gain());
      out.writeDouble(copy.offset());
      out.writeLong(copy.since());
    } else if (detail instanceof Detail.Peers peers) {
      out.writeByte('p');
      Bytes.writeCount(out, peers.count());
      Bytes.writeAll(
          out,
          peers.typical(),
          (peer, to) -> {
            to.writeUTF(peer.stream());
            to.writeDouble(peer.gain());
            to.writeDouble(peer.offset());
          });
      out.writeDouble(peers.usualDistance());
      writeProfile(peers.expected(), out);
      writeProfile(peers.observed(), out);
    } else if (detail instanceof Detail.Isolation isolation) {
      out.writeByte('i');
      out.writeUTF(isolation.neighbour());
      out.writeDouble(isolation.usualDistance());
    } else if (detail instanceof Detail.Silence silence) {
      out.writeByte('s');
      out.writeLong(silence.lastSeen());
      out.writeDouble(silence.usualGap());
    } else if (detail instanceof Detail.Crossing crossing) {
      out.writeByte('x');
      out.writeDouble(crossing.limit());
      out.writeBoolean(crossing.isUpper());
      out.writeDouble(crossing.level());
      Bytes.writeOptional(
          out,
          crossing.trend(),
          (trend, to) -> {
            to.writeLong(trend.since());
            to.writeLong(trend.reachesAt());
            to.writeDouble(trend.perSecond());
          });
    } else if (detail instanceof Detail.Sensors sensors) {
      out.writeByte('j');
      Bytes.writeAll(out, sensors.ranked(), AlertSerializer::writeSensor);
    } else {
      throw new IllegalArgumentException("no stored form for " + detail.getClass());
    }
  }

  private static Detail readDetail(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 'l' -> new Detail.Likeness(Span.readFrom(in), in.readDouble(), in.readBoolean());
      case 'y' ->
          new Detail.Copy(
              Span.readFrom(in), in.readDouble(), in.readDouble(), in.readDouble(), in.readLong());
      case 'p' ->
          new Detail.Peers(
              Bytes.readSize(in),
              Bytes.readAll(
                  in,
                  from -> new Detail.Peer(from.readUTF(), from.readDouble(), from.readDouble())),
              in.readDouble(),
              readProfile(in),
              readProfile(in));
      case 'i' -> new Detail.Isolation(in.readUTF(), in.readDouble());
      case 's' -> new Detail.Silence(in.readLong(), in.readDouble());
      case 'x' ->
          new Detail.Crossing(
              in.readDouble(),
              in.readBoolean(),
              in.readDouble(),
              in.readBoolean()
                  ? new Detail.Trend(in.readLong(), in.readLong(), in.readDouble())
                  : null);
      case 'j' -> new Detail.Sensors(Bytes.readAll(in, AlertSerializer::readSensor));
      default -> throw new IOException("a stored alert has details of no known kind");
    };
  }

  private static void writeSensor(Detail.Sensor sensor, DataOutput out) throws IOException {
    out.writeUTF(sensor.stream());
    out.writeDouble(sensor.share());
    out.writeUTF(sensor.changed().name());
    out.writeDouble(sensor.baseline());
    out.writeDouble(sensor.current());
  }

  private static Detail.Sensor readSensor(DataInput in) throws IOException {
    return new Detail.Sensor(
        in.readUTF(),
        in.readDouble(),
        Explanation.Aspect.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble());
  }
}
