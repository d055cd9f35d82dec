package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.join.EmbeddedWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of outlier detection: its state, and what its steps send each other. */
public final class OutlierSerializer {
  private OutlierSerializer() {}

  public static void write(OutlierState state, DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(state.episodes, out);
    Bytes.writeCount(out, state.alone);
    Bytes.writeCount(out, state.withNeighbour);
  }

  public static OutlierState read(DataInput in) throws IOException {
    OutlierState state = new OutlierState();
    state.episodes = AlertSerializer.readEpisodes(in);
    state.alone = Bytes.readSize(in);
    state.withNeighbour = Bytes.readSize(in);
    return state;
  }

  public static void writeModel(NeighbourModel model, DataOutput out) throws IOException {
    out.writeUTF(model.basis);
    Bytes.writeCount(out, model.history.size());
    for (NeighbourHistory.Entry entry : model.history.entries) {
      out.writeDouble(entry.norm());
      out.writeDouble(entry.share());
      Bytes.writeCount(out, entry.samples());
    }
    out.writeLong(model.learnsSince);
    Bytes.writeCount(out, model.learned);
    Bytes.writeAll(out, model.lastNeighbours, (name, to) -> to.writeUTF(name));
    Bytes.writeCount(out, model.alone);
    Bytes.writeOptional(out, model.furthest, OutlierSerializer::writeDistance);
    Bytes.writeCount(out, model.withNeighbour);
    Bytes.writeOptional(out, model.aloneSince, (time, to) -> to.writeLong(time));
  }

  public static NeighbourModel readModel(DataInput in) throws IOException {
    NeighbourModel model = new NeighbourModel();
    model.basis = in.readUTF();
    model.history.entries =
        Bytes.readAll(
            in,
            from ->
                new NeighbourHistory.Entry(
                    from.readDouble(), from.readDouble(), Bytes.readCount(from)));
    model.learnsSince = in.readLong();
    model.learned = Bytes.readCount(in);
    model.lastNeighbours = Bytes.readAll(in, from -> from.readUTF());
    model.alone = Bytes.readSize(in);
    model.furthest = Bytes.readOptional(in, OutlierSerializer::readDistance);
    model.withNeighbour = Bytes.readSize(in);
    model.aloneSince = Bytes.readOptional(in, DataInput::readLong);
    return model;
  }

  public static void writeDistance(NeighbourDistance distance, DataOutput out) throws IOException {
    Bytes.writeCount(out, distance.step());
    out.writeUTF(distance.neighbour());
    out.writeDouble(distance.norm());
    out.writeDouble(distance.spread());
    Bytes.writeCount(out, distance.samples());
  }

  public static NeighbourDistance readDistance(DataInput in) throws IOException {
    return new NeighbourDistance(
        Bytes.readCount(in), in.readUTF(), in.readDouble(), in.readDouble(), Bytes.readCount(in));
  }

  public static void writeQuery(NeighbourQuery query, DataOutput out) throws IOException {
    query.window().writeTo(out);
    out.writeUTF(query.stage.name());
    out.writeDouble(query.tolerance.norm());
    out.writeDouble(query.tolerance.share());
    out.writeDouble(query.tolerance.samples());
    out.writeDouble(query.usualNorm);
    Bytes.writeAll(out, query.lastNeighbours, (name, to) -> to.writeUTF(name));
    Bytes.writeOptional(out, query.found, OutlierSerializer::writeDistance);
  }

  public static NeighbourQuery readQuery(DataInput in) throws IOException {
    return new NeighbourQuery(
        EmbeddedWindow.readFrom(in),
        NeighbourQuery.Stage.valueOf(in.readUTF()),
        new NeighbourTolerance(in.readDouble(), in.readDouble(), in.readDouble()),
        in.readDouble(),
        Bytes.readAll(in, from -> from.readUTF()),
        Bytes.readOptional(in, OutlierSerializer::readDistance));
  }

  public static void writeResult(QueryResult result, DataOutput out) throws IOException {
    Bytes.writeCount(out, result.step());
    Bytes.writeOptional(out, result.nearest(), OutlierSerializer::writeDistance);
    out.writeBoolean(result.complete());
    out.writeBoolean(result.hasFormerNeighbour());
  }

  public static QueryResult readResult(DataInput in) throws IOException {
    return new QueryResult(
        Bytes.readCount(in),
        Bytes.readOptional(in, OutlierSerializer::readDistance),
        in.readBoolean(),
        in.readBoolean());
  }
}
