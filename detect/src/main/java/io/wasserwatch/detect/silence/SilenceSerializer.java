package io.wasserwatch.detect.silence;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.stream.LongStream;

/** The bytes of a {@link SilenceState}, and of the records that silence detection exchanges. */
public final class SilenceSerializer {
  private SilenceSerializer() {}

  public static void write(SilenceState state, DataOutput out) throws IOException {
    state.series.writeTo(out);
    AlertSerializer.writeEpisodes(state.episodes, out);

    Collection<HeartbeatBuffer.Burst> bursts = state.waiting.bursts.values();
    Bytes.writeSteps(
        out, bursts.stream().flatMapToLong(b -> LongStream.of(b.first(), b.last())).toArray());
    for (HeartbeatBuffer.Burst burst : bursts) {
      Bytes.writeCount(out, burst.records());
    }
    writeGaps(state.gaps, out);
    out.writeLong(state.lastSeen);
    out.writeLong(state.reached);
    out.writeLong(state.heardAt);
    out.writeLong(state.firstSeen);
    Bytes.writeCount(out, state.skew);
    out.writeLong(state.overdueSince);
    out.writeLong(state.onChangeSince);
  }

  public static SilenceState read(DataInput in) throws IOException {
    SilenceState state = new SilenceState(Series.readFrom(in));
    state.episodes = AlertSerializer.readEpisodes(in);

    long[] times = Bytes.readSteps(in);
    for (int i = 0; i < times.length; i += 2) {
      state.waiting.add(new HeartbeatBuffer.Burst(times[i], times[i + 1], Bytes.readCount(in)));
    }
    readGaps(in, state.gaps);
    state.lastSeen = in.readLong();
    state.reached = in.readLong();
    state.heardAt = in.readLong();
    state.firstSeen = in.readLong();
    state.skew = Bytes.readCount(in);
    state.overdueSince = in.readLong();
    state.onChangeSince = in.readLong();
    return state;
  }

  private static void writeGaps(InterArrivalModel model, DataOutput out) throws IOException {
    Bytes.writeSteps(out, model.longest);
    Bytes.writeCount(out, model.gaps);
    Bytes.writeCount(out, model.spanned);
    out.writeDouble(model.meanGap);
    Bytes.writeCount(out, model.pauses.all.size());
    for (Pauses.Pause pause : model.pauses.all) {
      Bytes.writeCount(out, pause.length());
      out.writeLong(pause.end());
    }
  }

  private static void readGaps(DataInput in, InterArrivalModel model) throws IOException {
    model.longest = Bytes.readSteps(in);
    model.gaps = Bytes.readCount(in);
    model.spanned = Bytes.readCount(in);
    model.meanGap = in.readDouble();
    model.pauses.all =
        Bytes.readAll(in, from -> new Pauses.Pause(Bytes.readCount(from), from.readLong()));
  }

  public static void writeHeartbeat(Heartbeat heartbeat, DataOutput out) throws IOException {
    heartbeat.series().writeTo(out);
    Bytes.writeSteps(out, heartbeat.times());
    Bytes.writeCount(out, heartbeat.skew());
    out.writeLong(heartbeat.heardAt());
    out.writeLong(heartbeat.onChangeSince());
    out.writeLong(heartbeat.fileEnd());
  }

  public static Heartbeat readHeartbeat(DataInput in) throws IOException {
    return new Heartbeat(
        Series.readFrom(in),
        Bytes.readSteps(in),
        Bytes.readCount(in),
        in.readLong(),
        in.readLong(),
        in.readLong());
  }

  public static void writeEnd(StreamEnd end, DataOutput out) throws IOException {
    out.writeLong(end.reached());
    out.writeLong(end.fileEnd());
    Bytes.writeAll(out, end.silence(), SilenceSerializer::writeReport);
  }

  public static StreamEnd readEnd(DataInput in) throws IOException {
    return new StreamEnd(
        in.readLong(), in.readLong(), Bytes.readAll(in, SilenceSerializer::readReport));
  }

  public static void writeReport(SilenceReport report, DataOutput out) throws IOException {
    report.series().writeTo(out);
    out.writeLong(report.firstSeen());
    Bytes.writeOptional(out, report.alert(), AlertSerializer::write);
  }

  public static SilenceReport readReport(DataInput in) throws IOException {
    return new SilenceReport(
        Series.readFrom(in), in.readLong(), Bytes.readOptional(in, AlertSerializer::read));
  }
}
