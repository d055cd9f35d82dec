package io.wasserwatch.job.state;

import io.wasserwatch.detect.duplicate.DuplicateSerializer;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.outlier.OutlierSerializer;
import io.wasserwatch.detect.replay.ReplaySerializer;
import io.wasserwatch.job.edge.MatchMessage;
import io.wasserwatch.job.edge.MatchMessage.KeyedComparison;
import io.wasserwatch.job.edge.MatchMessage.KeyedDistance;
import io.wasserwatch.job.edge.MatchMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.MatchMessage.KeyedQuery;
import io.wasserwatch.job.edge.MatchMessage.KeyedReplayState;
import io.wasserwatch.job.edge.MatchMessage.KeyedReplayWindow;
import io.wasserwatch.job.edge.MatchMessage.KeyedRequest;
import io.wasserwatch.job.edge.MatchMessage.KeyedResult;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.RoutedWindow;
import io.wasserwatch.job.edge.MatchMessage.WindowFetch;
import io.wasserwatch.migration.WindowVersion1;
import io.wasserwatch.window.Series;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of a message: its key, its time, a letter for its kind, and its content. */
final class MatchMessageSerializer {
  private MatchMessageSerializer() {}

  static void write(MatchMessage message, DataOutput out) throws IOException {
    out.writeUTF(message.key());
    out.writeLong(message.time());
    if (message instanceof RoutedWindow of) {
      out.writeByte('E');
      of.route().writeTo(out);
      out.writeBoolean(of.wantsNeighbour());
      of.window().writeTo(out);
    } else if (message instanceof KeyedWindow of) {
      out.writeByte('W');
      of.window().writeTo(out);
    } else if (message instanceof KeyedRequest of) {
      out.writeByte('r');
      DuplicateSerializer.writeRequest(of.request(), out);
    } else if (message instanceof KeyedComparison of) {
      out.writeByte('c');
      DuplicateSerializer.writeComparison(of.comparison(), out);
    } else if (message instanceof WindowFetch of) {
      out.writeByte('f');
      of.sendTo().writeTo(out);
    } else if (message instanceof KeyedDistance of) {
      out.writeByte('s');
      OutlierSerializer.writeDistance(of.distance(), out);
    } else if (message instanceof KeyedQuery of) {
      out.writeByte('i');
      OutlierSerializer.writeQuery(of.query(), out);
    } else if (message instanceof KeyedResult of) {
      out.writeByte('a');
      OutlierSerializer.writeResult(of.result(), out);
    } else if (message instanceof KeyedReplayWindow of) {
      out.writeByte('p');
      ReplaySerializer.writeWindow(of.window(), out);
    } else if (message instanceof KeyedPastMatch of) {
      out.writeByte('m');
      ReplaySerializer.writeMatch(of.match(), out);
    } else if (message instanceof KeyedReplayState of) {
      out.writeByte('t');
      of.series().writeTo(out);
      ReplaySerializer.write(of.state(), out);
    }
  }

  static MatchMessage read(DataInput in, int version) throws IOException {
    String key = in.readUTF();
    long time = in.readLong();
    return switch (in.readByte()) {
      case 'E' ->
          new RoutedWindow(
              key, time, Route.readFrom(in), in.readBoolean(), EmbeddedWindow.readFrom(in));
      case 'W' -> new KeyedWindow(key, time, EmbeddedWindow.readFrom(in));
      case 'r' -> new KeyedRequest(key, time, DuplicateSerializer.readRequest(in));
      case 'c' -> new KeyedComparison(key, time, DuplicateSerializer.readComparison(in, version));
      case 'f' -> new WindowFetch(key, time, Series.readFrom(in));
      case 's' -> new KeyedDistance(key, time, OutlierSerializer.readDistance(in));
      case 'i' -> new KeyedQuery(key, time, OutlierSerializer.readQuery(in, version));
      case 'a' -> new KeyedResult(key, time, OutlierSerializer.readResult(in));
      case 'p' -> new KeyedReplayWindow(key, time, ReplaySerializer.readWindow(in));
      case 'm' -> new KeyedPastMatch(key, time, ReplaySerializer.readMatch(in));
      case 't' ->
          new KeyedReplayState(key, time, Series.readFrom(in), ReplaySerializer.read(in, version));
      case 'e' ->
          new RoutedWindow(key, time, Route.readFrom(in), false, WindowVersion1.readRouted(in));
      case 'w' -> new KeyedWindow(key, time, WindowVersion1.read(in));
      default -> throw new IOException("a stored message is of no known kind");
    };
  }
}
