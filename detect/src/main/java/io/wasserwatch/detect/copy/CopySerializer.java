package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.StoredFunction;
import io.wasserwatch.detect.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of the search for copies: its state, and what its steps send each other. */
public final class CopySerializer {
  private CopySerializer() {}

  public static void writeShingle(Shingle shingle, DataOutput out) throws IOException {
    shingle.series().writeTo(out);
    Bytes.writeAll(out, shingle.parts(), CopySerializer::writePart);
    Bytes.writeCount(out, shingle.run());
    writeTraits(shingle.traits(), out);
  }

  public static Shingle readShingle(DataInput in) throws IOException {
    return new Shingle(
        Series.readFrom(in),
        Bytes.readAll(in, CopySerializer::readPart),
        Bytes.readSize(in),
        readTraits(in));
  }

  public static void writePart(Part part, DataOutput out) throws IOException {
    Bytes.writeCount(out, part.step());
    part.span().writeTo(out);
    part.source().writeTo(out);
    out.writeBoolean(part.isReduced());
    if (part.isReduced()) {
      Bytes.writeDoubles(out, part.means());
      out.writeDouble(part.function().error());
    } else {
      StoredFunction.write(part.function(), out);
    }
  }

  public static Part readPart(DataInput in) throws IOException {
    long step = Bytes.readCount(in);
    Span span = Span.readFrom(in);
    Window.Source source = Window.Source.readFrom(in);
    return in.readBoolean()
        ? Part.ofMeans(step, span, source, Bytes.readDoubles(in), in.readDouble())
        : new Part(step, span, source, StoredFunction.read(in), false);
  }

  private static void writeTraits(Traits traits, DataOutput out) throws IOException {
    writeAll(out, traits.grain(), traits.repeats(), traits.cycleDistance(), traits.cycleResidual());
  }

  private static Traits readTraits(DataInput in) throws IOException {
    return new Traits(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
  }

  public static void writeRecent(RecentWindows recent, DataOutput out) throws IOException {
    Bytes.writeAll(out, recent.parts, CopySerializer::writePart);
    writeTraits(recent.traits, out);
  }

  public static RecentWindows readRecent(DataInput in) throws IOException {
    RecentWindows recent = new RecentWindows();
    recent.parts.addAll(Bytes.readAll(in, CopySerializer::readPart));
    recent.traits = readTraits(in);
    return recent;
  }

  public static void writeBucket(HashBucket bucket, DataOutput out) throws IOException {
    Bytes.writeAll(
        out,
        bucket.entries,
        (entry, to) -> {
          writeShingle(entry.shingle(), to);
          to.writeLong(entry.expiresAt());
        });
  }

  public static HashBucket readBucket(DataInput in) throws IOException {
    HashBucket bucket = new HashBucket();
    bucket.entries.addAll(
        Bytes.readAll(in, from -> new HashBucket.Entry(readShingle(from), from.readLong())));
    return bucket;
  }

  public static void writeSubscriptions(Subscriptions all, DataOutput out) throws IOException {
    Bytes.writeByName(
        out,
        all.byReceiver,
        (term, to) -> {
          Bytes.writeCount(to, term.length());
          Bytes.writeCount(to, term.left());
        });
  }

  public static Subscriptions readSubscriptions(DataInput in) throws IOException {
    Subscriptions all = new Subscriptions();
    all.byReceiver.putAll(
        Bytes.readByName(
            in, from -> new Subscriptions.Term(Bytes.readSize(from), Bytes.readSize(from))));
    return all;
  }

  public static void write(CopyState state, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(state.episodes, out);
    Bytes.writeAll(out, state.pairs, CopySerializer::writePair);
  }

  public static CopyState read(DataInput in) throws IOException {
    CopyState state = new CopyState();
    state.episodes = AlertSerializer.readEpisodes(in);
    state.pairs.addAll(Bytes.readAll(in, CopySerializer::readPair));
    return state;
  }

  private static void writePair(Pair pair, DataOutput out) throws IOException {
    out.writeUTF(pair.leader);
    Bytes.writeByTime(out, pair.own, CopySerializer::writePart);
    Bytes.writeByTime(out, pair.other, CopySerializer::writePart);
    writeTraits(pair.ownTraits, out);
    writeTraits(pair.otherTraits, out);
    Moments fit = pair.moments;
    writeAll(
        out,
        fit.windows(),
        fit.ownMean(),
        fit.ownVariance(),
        fit.otherMean(),
        fit.otherVariance(),
        pair.nats);
    Bytes.writeCount(out, pair.windows);
    Bytes.writeCount(out, pair.misses);
    for (long time :
        new long[] {pair.lag, pair.since, pair.lastStep, pair.lastEnd, pair.comparedAt}) {
      out.writeLong(time);
    }
  }

  private static Pair readPair(DataInput in) throws IOException {
    Pair pair = new Pair(in.readUTF());
    Bytes.readByTime(in, pair.own, CopySerializer::readPart);
    Bytes.readByTime(in, pair.other, CopySerializer::readPart);
    pair.ownTraits = readTraits(in);
    pair.otherTraits = readTraits(in);
    pair.moments =
        new Moments(
            in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
    pair.nats = in.readDouble();
    pair.windows = Bytes.readSize(in);
    pair.misses = Bytes.readSize(in);
    pair.lag = in.readLong();
    pair.since = in.readLong();
    pair.lastStep = in.readLong();
    pair.lastEnd = in.readLong();
    pair.comparedAt = in.readLong();
    return pair;
  }

  public static void writeReplays(ReplayState state, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(state.episodes, out);
    out.writeUTF(state.source);
    for (long count : new long[] {state.fresh, state.lag, state.run, state.misses}) {
      Bytes.writeCount(out, count);
    }
    out.writeDouble(state.nats);
    out.writeLong(state.since);
  }

  public static ReplayState readReplays(DataInput in) throws IOException {
    ReplayState state = new ReplayState();
    state.episodes = AlertSerializer.readEpisodes(in);
    state.source = in.readUTF();
    state.fresh = Bytes.readSize(in);
    state.lag = Bytes.readCount(in);
    state.run = Bytes.readSize(in);
    state.misses = Bytes.readSize(in);
    state.nats = in.readDouble();
    state.since = in.readLong();
    return state;
  }

  public static void writeMatch(PastMatch match, DataOutput out) throws IOException {
    Bytes.writeCount(out, match.step());
    out.writeUTF(match.source());
    Bytes.writeCount(out, match.lag());
    match.span().writeTo(out);
    writeAll(
        out,
        match.rescaling().gain(),
        match.rescaling().offset(),
        match.distance(),
        match.nats(),
        match.lastNats());
  }

  public static PastMatch readMatch(DataInput in) throws IOException {
    return new PastMatch(
        Bytes.readCount(in),
        in.readUTF(),
        Bytes.readCount(in),
        Span.readFrom(in),
        new Rescaling(in.readDouble(), in.readDouble()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }

  private static void writeAll(DataOutput out, double... numbers) throws IOException {
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }
}
