package io.wasserwatch.detect.episode;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.window.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an alert of any type but drift says beyond its distance. */
public sealed interface Detail {
  /**
   * Of a near-duplicate within a fixed radius.
   *
   * @param matchWindow when the other stream had the data
   * @param chanceDistance the usual distance of two independent samples of these sizes from this
   *     distribution; 0 for curves
   * @param couldBeChance whether the two match, but no more closely than such samples may
   */
  @Tag('l')
  record Likeness(Span matchWindow, double chanceDistance, boolean couldBeChance)
      implements Detail {}

  /**
   * Of a copy that the hash has found: a near-duplicate or a replay. This stream's value is the
   * other's times the gain, plus the offset.
   *
   * @param since the start of the first window that agreed
   */
  @Tag('y')
  record Copy(Span matchWindow, double chanceDistance, double gain, double offset, long since)
      implements Detail {}

  /**
   * Of an outlier.
   *
   * @param count the stream's peers
   * @param typical a few of them, the nearest to their median first
   * @param usualDistance the stream's mean distance from what they predict
   * @param expected the window that they predict
   */
  @Tag('p')
  record Peers(
      @Count int count,
      List<Peer> typical,
      double usualDistance,
      Profile expected,
      Profile observed)
      implements Detail {}

  /** An outlier's values should be this peer's times the gain, plus the offset. */
  record Peer(String stream, double gain, double offset) {}

  /** Of an outlier that release 0.2.0 or earlier raised, against a single neighbour. */
  @Tag('i')
  record Isolation(String neighbour, double usualDistance) implements Detail {}

  /**
   * Of a silence.
   *
   * @param usualGap the mean time between the stream's records, in milliseconds
   */
  @Tag('s')
  record Silence(long lastSeen, double usualGap) implements Detail {}

  /**
   * Of a limit.
   *
   * @param level the window's median, or a curve's point that is nearest to the limit
   * @param trend null unless the crossing is still to come
   */
  @Tag('x')
  record Crossing(double limit, boolean isUpper, double level, @Nullable Trend trend)
      implements Detail {}

  /** A line that was fitted to a stream's levels since a time, and meets its limit at another. */
  record Trend(long since, long reachesAt, double perSecond) {}

  /**
   * Of joint drift.
   *
   * @param ranked the sensors that explain most of the change, the first most; none after a
   *     recovery
   */
  @Tag('j')
  record Sensors(List<Sensor> ranked) implements Detail {}

  /**
   * One sensor's part in joint drift.
   *
   * @param share of the change, from 0 to 1
   * @param changed its level, its spread, or its relation to the others
   * @param baseline its mean in normal windows
   * @param current its mean now
   */
  record Sensor(
      String stream, double share, Explanation.Aspect changed, double baseline, double current) {}
}
