package io.wasserwatch.detect.duplicate;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;

/**
 * The exact distance from one window of a stream to a window of a partner.
 *
 * @param step which of the stream's windows was compared
 * @param spread the smaller spread of the two
 */
public record Comparison(
    long step, String partner, Verdict verdict, double distance, double threshold, double spread) {
  /** The share of the threshold up to which a match is close. */
  static final double CLOSE = 0.5;

  /** What the distance means. */
  public enum Verdict {
    MATCH,
    OUTSIDE,
    /** Within the radius, but with too few distinct values for that to mean anything. */
    UNDECIDED
  }

  /**
   * Compares a window with a partner's windows within the horizon: the match that is nearest in
   * time, or else the closest window. Empty if the partner has none.
   */
  public static Optional<Comparison> between(
      Window window, List<Window> ofPartner, MatchRule rule) {
    Specimen own = new Specimen(window, rule);
    ToLongFunction<Window> timeApart = other -> Math.abs(other.span().end() - window.span().end());
    List<Window> nearestFirst =
        ofPartner.stream()
            .filter(other -> timeApart.applyAsLong(other) <= rule.horizon())
            .sorted(Comparator.comparingLong(timeApart).thenComparingLong(Window::step))
            .toList();
    Comparison closest = null;
    for (Window other : nearestFirst) {
      Comparison next = own.compareTo(new Specimen(other, rule));
      if (next.verdict == Verdict.MATCH) {
        return Optional.of(next);
      }
      closest = closest == null || next.distance < closest.distance ? next : closest;
    }
    return Optional.ofNullable(closest);
  }

  /** Whether the distance is so far inside the threshold that it is hardly chance. */
  boolean isClose() {
    return distance <= CLOSE * threshold;
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, step);
    out.writeUTF(partner);
    out.writeUTF(verdict.name());
    out.writeDouble(distance);
    out.writeDouble(threshold);
    out.writeDouble(spread);
  }

  public static Comparison readFrom(DataInput in) throws IOException {
    return new Comparison(
        Bytes.readCount(in),
        in.readUTF(),
        Verdict.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
