package io.wasserwatch.detect.join;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/** The bytes of near-duplicate detection: its state, and what its steps send each other. */
public final class DuplicateSerializer {
  private DuplicateSerializer() {}

  public static void write(DuplicateState state, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(state.episodes, out);
    Bytes.writeCount(out, state.streaks.size());
    for (Map.Entry<String, Integer> streak : state.streaks.entrySet()) {
      out.writeUTF(streak.getKey());
      Bytes.writeCount(out, streak.getValue());
    }
    Bytes.writeCount(out, state.outsideInARow);
    out.writeLong(state.lastCompared);
  }

  public static DuplicateState read(DataInput in) throws IOException {
    DuplicateState state = new DuplicateState();
    state.episodes = AlertSerializer.readEpisodes(in);
    for (int left = Bytes.readSize(in); left > 0; left--) {
      state.streaks.put(in.readUTF(), Bytes.readSize(in));
    }
    state.outsideInARow = Bytes.readSize(in);
    state.lastCompared = in.readLong();
    return state;
  }

  public static void writeWatchList(WatchList list, DataOutput out) throws IOException {
    Bytes.writeCount(out, list.entries.size());
    for (WatchList.Entry entry : list.entries) {
      out.writeUTF(entry.partner);
      Bytes.writeCount(out, entry.proposals);
      Bytes.writeCount(out, entry.matchedWindows);
      Bytes.writeCount(out, entry.unmatchedInARow);
    }
  }

  public static WatchList readWatchList(DataInput in) throws IOException {
    WatchList list = new WatchList();
    for (int left = Bytes.readSize(in); left > 0; left--) {
      WatchList.Entry entry = new WatchList.Entry(in.readUTF());
      entry.proposals = Bytes.readSize(in);
      entry.matchedWindows = Bytes.readSize(in);
      entry.unmatchedInARow = Bytes.readSize(in);
      list.entries.add(entry);
    }
    return list;
  }

  public static void writeRequest(ComparisonRequest request, DataOutput out) throws IOException {
    request.series().writeTo(out);
    Bytes.writeCount(out, request.step());
    request.span().writeTo(out);
    Bytes.writeCount(out, request.watched().size());
    for (ComparisonRequest.Watched one : request.watched()) {
      out.writeUTF(one.partner());
      out.writeBoolean(one.isNew());
      out.writeBoolean(one.held());
    }
  }

  public static ComparisonRequest readRequest(DataInput in) throws IOException {
    return new ComparisonRequest(
        Series.readFrom(in),
        Bytes.readCount(in),
        Span.readFrom(in),
        Bytes.readAll(
            in,
            from ->
                new ComparisonRequest.Watched(
                    from.readUTF(), from.readBoolean(), from.readBoolean())));
  }

  public static void writeComparison(Comparison comparison, DataOutput out) throws IOException {
    Bytes.writeCount(out, comparison.step());
    out.writeUTF(comparison.partner());
    out.writeUTF(comparison.verdict().name());
    out.writeDouble(comparison.distance());
    out.writeDouble(comparison.threshold());
    out.writeDouble(comparison.spread());
    comparison.partnerWindow().writeTo(out);
    out.writeDouble(comparison.chance());
  }

  public static Comparison readComparison(DataInput in) throws IOException {
    return new Comparison(
        Bytes.readCount(in),
        in.readUTF(),
        Comparison.Verdict.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        Span.readFrom(in),
        in.readDouble());
  }
}
