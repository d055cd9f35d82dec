package io.wasserwatch.job.state;

import io.wasserwatch.detect.copy.CopySerializer;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.episode.AlertSerializer;
import io.wasserwatch.detect.incident.IncidentSerializer;
import io.wasserwatch.detect.join.DuplicateSerializer;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.BegunAlert;
import io.wasserwatch.job.edge.KeyedMessage.Dropped;
import io.wasserwatch.job.edge.KeyedMessage.DueAlert;
import io.wasserwatch.job.edge.KeyedMessage.InBucket;
import io.wasserwatch.job.edge.KeyedMessage.InheritedCopy;
import io.wasserwatch.job.edge.KeyedMessage.KeyedComparison;
import io.wasserwatch.job.edge.KeyedMessage.KeyedMeeting;
import io.wasserwatch.job.edge.KeyedMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayState;
import io.wasserwatch.job.edge.KeyedMessage.KeyedRequest;
import io.wasserwatch.job.edge.KeyedMessage.KeyedShingle;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StreamReport;
import io.wasserwatch.job.edge.KeyedMessage.Subscription;
import io.wasserwatch.job.edge.KeyedMessage.ToHash;
import io.wasserwatch.job.edge.KeyedMessage.WindowFetch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of a message: its key, its time, a letter for its kind, and its content. */
final class KeyedMessageSerializer {
  private KeyedMessageSerializer() {}

  static void write(KeyedMessage message, DataOutput out) throws IOException {
    out.writeUTF(message.key());
    out.writeLong(message.time());
    if (message instanceof RoutedWindow of) {
      out.writeByte('E');
      of.route().writeTo(out);

      of.window().writeCompactly(out);
    } else if (message instanceof KeyedWindow of) {
      out.writeByte('W');
      of.window().writeCompactly(out);
    } else if (message instanceof KeyedRequest of) {
      out.writeByte('r');
      DuplicateSerializer.writeRequest(of.request(), out);
    } else if (message instanceof KeyedComparison of) {
      out.writeByte('c');
      DuplicateSerializer.writeComparison(of.comparison(), out);
    } else if (message instanceof WindowFetch of) {
      out.writeByte('f');
      of.sendTo().writeTo(out);
    } else if (message instanceof KeyedMessage.ToPeers of) {
      out.writeByte('P');
      of.window().writeTo(out);
    } else if (message instanceof ToHash of) {
      out.writeByte('h');
      of.shingle().writeTo(out);
      out.writeLong(of.expiresAt());
      out.writeBoolean(of.isQuery());
    } else if (message instanceof InBucket of) {
      out.writeByte('b');
      of.shingle().writeTo(out);
      out.writeLong(of.expiresAt());
      out.writeBoolean(of.isQuery());
    } else if (message instanceof KeyedShingle of) {
      out.writeByte('g');
      of.shingle().writeTo(out);
      out.writeBoolean(of.isLast());
    } else if (message instanceof Subscription of) {
      out.writeByte('u');
      out.writeUTF(of.receiver());
    } else if (message instanceof KeyedMeeting of) {
      out.writeByte('M');
      of.follower().writeTo(out);
      of.leader().writeTo(out);
    } else if (message instanceof InheritedCopy of) {
      out.writeByte('I');
      AlertSerializer.writeEpisodes(of.episodes(), out);
    } else if (message instanceof Dropped) {
      out.writeByte('-');
    } else if (message instanceof KeyedPastMatch of) {
      out.writeByte('m');
      CopySerializer.writeMatch(of.match(), out);
    } else if (message instanceof KeyedReplayState of) {
      out.writeByte('t');
      of.series().writeTo(out);
      CopySerializer.writeReplays(of.state(), out);
    } else if (message instanceof StreamReport of) {
      out.writeByte('C');
      of.series().writeTo(out);
    } else if (message instanceof BegunAlert of) {
      out.writeByte('B');
      IncidentSerializer.writeOnset(of.onset(), out);
    } else if (message instanceof DueAlert of) {
      out.writeByte('D');
      AlertSerializer.write(of.alert(), out);
    } else {
      throw new IllegalArgumentException("no stored form for " + message.getClass());
    }
  }

  static KeyedMessage read(DataInput in) throws IOException {
    String key = in.readUTF();
    long time = in.readLong();
    return switch (in.readByte()) {
      case 'E' -> new RoutedWindow(key, time, Route.readFrom(in), EmbeddedWindow.readFrom(in));
      case 'W' -> new KeyedWindow(key, time, EmbeddedWindow.readFrom(in));
      case 'r' -> new KeyedRequest(key, time, DuplicateSerializer.readRequest(in));
      case 'c' -> new KeyedComparison(key, time, DuplicateSerializer.readComparison(in));
      case 'f' -> new WindowFetch(key, time, Series.readFrom(in));
      case 'P' -> new KeyedMessage.ToPeers(key, time, PeerWindow.readFrom(in));
      case 'h' ->
          new ToHash(key, time, PackedShingle.readFrom(in), in.readLong(), in.readBoolean());
      case 'b' ->
          new InBucket(key, time, PackedShingle.readFrom(in), in.readLong(), in.readBoolean());
      case 'g' -> new KeyedShingle(key, time, PackedShingle.readFrom(in), in.readBoolean());
      case 'u' -> new Subscription(key, time, in.readUTF());
      case 'M' ->
          new KeyedMeeting(key, time, PackedShingle.readFrom(in), PackedShingle.readFrom(in));
      case 'I' -> new InheritedCopy(key, time, AlertSerializer.readEpisodes(in));
      case '-' -> new Dropped(key, time);
      case 'm' -> new KeyedPastMatch(key, time, CopySerializer.readMatch(in));
      case 't' ->
          new KeyedReplayState(key, time, Series.readFrom(in), CopySerializer.readReplays(in));
      case 'C' -> new StreamReport(time, Series.readFrom(in));
      case 'B' -> new BegunAlert(time, IncidentSerializer.readOnset(in));
      case 'D' -> new DueAlert(time, AlertSerializer.read(in));
      default -> throw new IOException("a stored message is of no known kind");
    };
  }
}
