package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.UsualRange;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/** The bytes of a {@link DriftState}. */
public final class DriftSerializer {
  private DriftSerializer() {}

  public static void write(DriftState state, DataOutput out) throws IOException {
    state.pool.samples.writeTo(out);
    out.writeLong(state.pool.start);
    ReferenceModelSerializer.write(state.model, out);
    writeEpisode(state.episode, out);
    out.writeBoolean(state.warmedUp);
    Bytes.writeCount(out, state.warmUpWindows);
    out.writeLong(state.age);
    state.usual.writeTo(out);
    out.writeLong(state.lookedUntil);
  }

  public static DriftState read(DataInput in) throws IOException {
    DriftState state = new DriftState();
    state.pool.samples = QuantileSketch.readFrom(in);
    state.pool.start = in.readLong();
    ReferenceModelSerializer.read(in, state.model);
    readEpisode(in, state.episode);
    state.warmedUp = in.readBoolean();
    state.warmUpWindows = Bytes.readCount(in);
    state.age = in.readLong();
    state.usual = UsualRange.readFrom(in);
    state.lookedUntil = in.readLong();
    return state;
  }

  private static void writeEpisode(EpisodeState episode, DataOutput out) throws IOException {
    Layout.write(episode.alerts, out);
    Bytes.writeCount(out, episode.recurrence.buckets.size());
    for (Map.Entry<Integer, Recurrence.Bucket> bucket : episode.recurrence.buckets.entrySet()) {
      out.writeInt(bucket.getKey());
      Bytes.writeCount(out, bucket.getValue().count());
      Bytes.writeCount(out, bucket.getValue().last());
    }
    Bytes.writeAll(
        out,
        episode.shown.entries,
        (entry, to) -> {
          to.writeUTF(entry.alert());
          ReferenceModelSerializer.writeVector(entry.vector(), to);
          to.writeBoolean(entry.isLabelled());
          to.writeUTF(entry.fault());
        });
    out.writeLong(episode.onset.step());
    out.writeLong(episode.onset.time());
    out.writeByte(episode.span);
    out.writeBoolean(episode.grave);

    out.writeDouble(episode.told);
    Bytes.writeCount(out, episode.firedAt);
    Bytes.writeCount(out, episode.peakAt);
    out.writeDouble(episode.unrest);
    out.writeBoolean(episode.gradual);
    Bytes.writeCount(out, episode.length);
    out.writeDouble(episode.peak);
    Bytes.writeCount(out, episode.streak);
    out.writeDouble(episode.evidence);
    Bytes.writeCount(out, episode.relapse.calm);
    out.writeBoolean(episode.relapse.hasCome);
  }

  private static void readEpisode(DataInput in, EpisodeState episode) throws IOException {
    episode.alerts = Layout.read(Episodes.class, in);
    for (int left = Bytes.readSize(in); left > 0; left--) {
      episode.recurrence.buckets.put(
          in.readInt(), new Recurrence.Bucket(Bytes.readSize(in), Bytes.readCount(in)));
    }
    for (int left = Bytes.readSize(in); left > 0; left--) {
      episode.shown.entries.add(
          new LabelledWindows.Entry(
              in.readUTF(),
              ReferenceModelSerializer.readVector(in),
              in.readBoolean(),
              in.readUTF()));
    }
    episode.onset = new Onset(in.readLong(), in.readLong());
    episode.span = in.readByte();
    episode.grave = in.readBoolean();

    episode.told = in.readDouble();
    episode.firedAt = Bytes.readCount(in);
    episode.peakAt = Bytes.readCount(in);
    episode.unrest = in.readDouble();
    episode.gradual = in.readBoolean();
    episode.length = Bytes.readCount(in);
    episode.peak = in.readDouble();
    episode.streak = Bytes.readSize(in);
    episode.evidence = in.readDouble();
    episode.relapse.calm = Bytes.readSize(in);
    episode.relapse.hasCome = in.readBoolean();
  }
}
