package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of the kinds of one key, and of a member. */
public final class PeerSerializer {
  private PeerSerializer() {}

  public static void write(PeerState state, DataOutput out) throws IOException {
    Bytes.writeAll(out, state.kinds.values(), PeerSerializer::writeKind);
    Bytes.writeCount(out, state.lastId);
    Bytes.writeCount(out, state.round);
    Bytes.writeCount(out, state.clusteredAt);
    Bytes.writeCount(out, state.interval);
    out.writeLong(state.sweptAt);
  }

  public static PeerState read(DataInput in) throws IOException {
    PeerState state = new PeerState();
    Bytes.readAll(in, PeerSerializer::readKind).forEach(kind -> state.kinds.put(kind.id, kind));
    state.lastId = Bytes.readCount(in);
    state.round = Bytes.readCount(in);
    state.clusteredAt = Bytes.readCount(in);
    state.interval = Bytes.readCount(in);
    state.sweptAt = in.readLong();
    return state;
  }

  private static void writeKind(PeerKind kind, DataOutput out) throws IOException {
    Bytes.writeCount(out, kind.id);
    writeHistory(kind.history, out);
    Bytes.writeDoubles(out, kind.distances);
    Bytes.writeCount(out, kind.counted);
  }

  private static PeerKind readKind(DataInput in) throws IOException {
    PeerKind kind = new PeerKind(Bytes.readCount(in));
    kind.history = readHistory(in);
    kind.distances = Bytes.readDoubles(in);
    kind.counted = Bytes.readSize(in);
    return kind;
  }

  public static void writeMember(PeerMember member, DataOutput out) throws IOException {
    member.series.writeTo(out);
    writeHistory(member.history, out);
    out.writeLong(member.since);
    Bytes.writeCount(out, member.kind);
    out.writeDouble(member.gain);
    out.writeDouble(member.offset);
    Bytes.writeCount(out, member.joinedAt);
    Bytes.writeCount(out, member.placedAt);
    out.writeDouble(member.usualDistance);
    Bytes.writeCount(out, member.measured);
    out.writeLong(member.lastStep);
    out.writeLong(member.lastEnd);
    Bytes.writeCount(out, member.lastInterval);
    Bytes.writeCount(out, member.intervalBefore);
    writeRun(member.run, out);
  }

  public static PeerMember readMember(DataInput in) throws IOException {
    PeerMember member = new PeerMember(Series.readFrom(in));
    member.history = readHistory(in);
    member.since = in.readLong();
    member.kind = Bytes.readCount(in);
    member.gain = in.readDouble();
    member.offset = in.readDouble();
    member.joinedAt = Bytes.readCount(in);
    member.placedAt = Bytes.readCount(in);
    member.usualDistance = in.readDouble();
    member.measured = Bytes.readCount(in);
    member.lastStep = in.readLong();
    member.lastEnd = in.readLong();
    member.lastInterval = Bytes.readCount(in);
    member.intervalBefore = Bytes.readCount(in);
    member.run = readRun(in);
    return member;
  }

  private static void writeHistory(LevelHistory history, DataOutput out) throws IOException {
    Bytes.writeDoubles(out, history.levels);
    Bytes.writeCount(out, history.round);
    Bytes.writeDoubles(out, history.shape);
    out.writeDouble(history.samples);
    Bytes.writeCount(out, history.windows);
  }

  private static LevelHistory readHistory(DataInput in) throws IOException {
    LevelHistory history = new LevelHistory();
    history.levels = Bytes.readDoubles(in);
    history.round = Bytes.readCount(in);
    history.shape = Bytes.readDoubles(in);
    history.samples = in.readDouble();
    history.windows = Bytes.readCount(in);
    return history;
  }

  private static void writeRun(OutlierRun run, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(run.episodes, out);
    Bytes.writeCount(out, run.odd);
    Bytes.writeCount(out, run.normal);
    Bytes.writeCount(out, run.length);
    out.writeLong(run.since);
    out.writeDouble(run.stuckAt);
    Bytes.writeCount(out, run.stuck);
  }

  private static OutlierRun readRun(DataInput in) throws IOException {
    OutlierRun run = new OutlierRun();
    run.episodes = AlertSerializer.readEpisodes(in);
    run.odd = Bytes.readSize(in);
    run.normal = Bytes.readSize(in);
    run.length = Bytes.readCount(in);
    run.since = in.readLong();
    run.stuckAt = in.readDouble();
    run.stuck = Bytes.readSize(in);
    return run;
  }
}
