package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of replay detection: its state, and what its steps send each other. */
public final class ReplaySerializer {
  private ReplaySerializer() {}

  public static void write(ReplayState state, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(state.episodes, out);
    Bytes.writeAll(out, state.past, ReplaySerializer::writeFingerprint);
    Bytes.writeDoubles(out, state.usual);
    Bytes.writeCount(out, state.lag);
    Bytes.writeCount(out, state.run);
    out.writeDouble(state.surprisal);
    Bytes.writeCount(out, state.misses);
    out.writeUTF(state.source);
  }

  public static ReplayState read(DataInput in) throws IOException {
    ReplayState state = new ReplayState();
    state.episodes = AlertSerializer.readEpisodes(in);
    state.past = Bytes.readAll(in, ReplaySerializer::readFingerprint);
    state.usual = Bytes.readDoubles(in);
    state.lag = Bytes.readCount(in);
    state.run = Bytes.readSize(in);
    state.surprisal = in.readDouble();
    state.misses = Bytes.readSize(in);
    state.source = in.readUTF();
    return state;
  }

  public static void writeBucket(HashBucket bucket, DataOutput out) throws IOException {
    Bytes.writeCount(out, bucket.entries.size());
    for (HashBucket.Entry entry : bucket.entries) {
      out.writeUTF(entry.stream());
      writeFingerprint(entry.fingerprint(), out);
      out.writeLong(entry.expiresAt());
    }
  }

  public static HashBucket readBucket(DataInput in) throws IOException {
    HashBucket bucket = new HashBucket();
    bucket.entries =
        Bytes.readAll(
            in,
            from -> new HashBucket.Entry(from.readUTF(), readFingerprint(from), from.readLong()));
    return bucket;
  }

  public static void writeWindow(ReplayWindow window, DataOutput out) throws IOException {
    window.series().writeTo(out);
    writeFingerprint(window.fingerprint(), out);
    out.writeDouble(window.surprisal());
    Bytes.writeCount(out, window.lifetime());
    out.writeBoolean(window.isQuery());
  }

  public static ReplayWindow readWindow(DataInput in) throws IOException {
    return new ReplayWindow(
        Series.readFrom(in),
        readFingerprint(in),
        in.readDouble(),
        Bytes.readCount(in),
        in.readBoolean());
  }

  public static void writeMatch(PastMatch match, DataOutput out) throws IOException {
    Bytes.writeCount(out, match.step());
    out.writeUTF(match.source());
    Bytes.writeCount(out, match.lag());
    match.span().writeTo(out);
    out.writeDouble(match.norm());
  }

  public static PastMatch readMatch(DataInput in) throws IOException {
    return new PastMatch(
        Bytes.readCount(in), in.readUTF(), Bytes.readCount(in), Span.readFrom(in), in.readDouble());
  }

  public static void writeFingerprint(Fingerprint fingerprint, DataOutput out) throws IOException {
    Bytes.writeCount(out, fingerprint.step());
    fingerprint.span().writeTo(out);
    out.writeDouble(fingerprint.level());
    out.writeDouble(fingerprint.scale());
    for (float height : fingerprint.shape()) {
      out.writeFloat(height);
    }
  }

  public static Fingerprint readFingerprint(DataInput in) throws IOException {
    Fingerprint fingerprint =
        new Fingerprint(
            Bytes.readCount(in),
            Span.readFrom(in),
            in.readDouble(),
            in.readDouble(),
            new float[Fingerprint.CELLS]);
    for (int i = 0; i < Fingerprint.CELLS; i++) {
      fingerprint.shape()[i] = in.readFloat();
    }
    return fingerprint;
  }
}
