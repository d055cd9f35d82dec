package io.wasserwatch.job.state;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.Gist;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.detect.duplicate.Route;
import io.wasserwatch.detect.outlier.Answer;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.Sighting;
import io.wasserwatch.job.edge.MatchMessage;
import io.wasserwatch.job.edge.MatchMessage.KeyedAnswer;
import io.wasserwatch.job.edge.MatchMessage.KeyedComparison;
import io.wasserwatch.job.edge.MatchMessage.KeyedInquiry;
import io.wasserwatch.job.edge.MatchMessage.KeyedRound;
import io.wasserwatch.job.edge.MatchMessage.KeyedSighting;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.RoutedWindow;
import io.wasserwatch.job.edge.SerializedWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The bytes of a message: its key, its time, a letter for its kind, and its content. */
final class MatchMessageSerializer {
  private MatchMessageSerializer() {}

  static void write(MatchMessage message, DataOutput out) throws IOException {
    out.writeUTF(message.key());
    out.writeLong(message.time());
    if (message instanceof KeyedWindow of) {
      out.writeByte('w');
      of.window().writeTo(out);
    } else if (message instanceof RoutedWindow of) {
      out.writeByte('e');
      of.route().writeTo(out);
      of.gist().writeTo(out);
      of.packed().writeTo(out);
    } else if (message instanceof KeyedComparison of) {
      out.writeByte('c');
      of.comparison().writeTo(out);
    } else if (message instanceof KeyedRound of) {
      out.writeByte('r');
      of.round().writeTo(out);
    } else if (message instanceof KeyedSighting of) {
      out.writeByte('s');
      of.sighting().writeTo(out);
    } else if (message instanceof KeyedInquiry of) {
      out.writeByte('i');
      of.inquiry().writeTo(out);
    } else if (message instanceof KeyedAnswer of) {
      out.writeByte('a');
      of.answer().writeTo(out);
    }
  }

  static MatchMessage read(DataInput in) throws IOException {
    String key = in.readUTF();
    long time = in.readLong();
    return switch (in.readByte()) {
      case 'w' -> new KeyedWindow(key, time, SerializedWindow.readFrom(in));
      case 'e' ->
          new RoutedWindow(
              key, time, Route.readFrom(in), Gist.readFrom(in), SerializedWindow.readFrom(in));
      case 'c' -> new KeyedComparison(key, time, Comparison.readFrom(in));
      case 'r' -> new KeyedRound(key, time, Round.readFrom(in));
      case 's' -> new KeyedSighting(key, time, Sighting.readFrom(in));
      case 'i' -> new KeyedInquiry(key, time, Inquiry.readFrom(in));
      case 'a' -> new KeyedAnswer(key, time, Answer.readFrom(in));
      default -> throw new IOException("a stored message is of no known kind");
    };
  }
}
