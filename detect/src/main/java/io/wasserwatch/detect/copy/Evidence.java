package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.join.Spacings;
import io.wasserwatch.detect.window.Window;
import java.util.Arrays;

/**
 * How strongly two windows speak for one feed, in nats: about −ln of the chance that two sensors
 * would agree so well. The nats of successive windows add up.
 */
final class Evidence {
  /** The two windows cannot be one feed. */
  static final double AGAINST = -1;

  /** What an alert needs. A fleet of 100,000 streams has e^22 pairs. */
  static final double ENOUGH = 25;

  /** What makes a pair worth following. */
  static final double PROMISING = 4;

  /**
   * Two normal samples of n are about 2.3 / √n spreads apart, and a copy is within a third of that.
   */
  private static final double COPY_SPREADS = 0.75;

  /** Spacings between fewer samples than this are too lumpy for the test of sampling noise. */
  private static final int FEWEST_SAMPLES = 24;

  /** A curve's copy is within this share of the distance between the stream's own cycles. */
  private static final double SHARE_OF_CYCLE = 0.25;

  /** The ways in which cycles are taken to vary at the least, such as in height, width and time. */
  private static final double CYCLE_DIMENSIONS = 3;

  /** With no earlier cycle, a curve's copy is within this share of its spread. */
  private static final double SHARE_OF_SPREAD = 0.005;

  private Evidence() {}

  /**
   * The nats for a window and its counterpart; 0 if they say nothing, or {@link #AGAINST}.
   *
   * @param areSimultaneous whether the two may follow one signal, as sensors under one sky do
   */
  static double weigh(
      Part own,
      Traits ownTraits,
      Part other,
      Traits otherTraits,
      Rescaling rescaling,
      boolean areSimultaneous) {
    if (own.isCurve()) {
      return ofCurves(own, ownTraits, other, otherTraits, rescaling);
    }
    if (own.source() == Window.Source.HISTOGRAM || other.source() == Window.Source.HISTOGRAM) {
      return Rounding.ofHistograms(own.steps(), other.steps(), rescaling);
    }
    boolean areExact = own.isExact() && other.isExact();
    double byValues =
        areExact ? Rounding.weigh(own, ownTraits, other, otherTraits, rescaling) : AGAINST;
    // Readings that follow one signal share their sampling noise too, so only their values count.
    if (own.source() == Window.Source.READINGS
        && own.error() == 0
        && other.error() == 0
        && (areExact || areSimultaneous)) {
      return areExact ? byValues : 0;
    }
    double byNoise = ofSamplingNoise(own, other, rescaling);
    return areExact && byNoise == 0 && own.span().samples() < FEWEST_SAMPLES
        ? byValues
        : Math.max(byValues, byNoise);
  }

  /**
   * How far a copy's cell means may be from a window's. They average most of a sketch's error out.
   */
  static double copyRadius(Part window, Traits traits) {
    double spread = Math.sqrt(window.variance());
    if (window.isCurve()) {
      return traits.cycleDistance() > 0
          ? SHARE_OF_CYCLE * traits.cycleDistance()
          : SHARE_OF_SPREAD * spread;
    }
    return Math.max(
        COPY_SPREADS * spread / Math.sqrt((double) window.span().samples()), window.error() / 4);
  }

  /** A copy is near the original, and shares its sampling noise. */
  private static double ofSamplingNoise(Part own, Part other, Rescaling rescaling) {
    double[] a = halved(own.means(), Rescaling.NONE);
    double[] b = halved(other.means(), rescaling);
    double apart = Rescaling.NONE.distance(a, b);
    double errors = own.error() + rescaling.gain() * other.error();
    if (apart
        > Math.min(
            copyRadius(own, Traits.NONE), rescaling.gain() * copyRadius(other, Traits.NONE))) {
      return AGAINST;
    } else if (Math.min(own.span().samples(), other.span().samples()) < FEWEST_SAMPLES) {
      return 0;
    }
    double variance = 1.0 / own.span().samples() + 1.0 / other.span().samples();
    double range = a[a.length - 1] - a[0];
    double nats = Spacings.of(a, b, cell -> 1.0 / a.length, variance, 1e-6 * range).nats();
    // Rounded samples agree by chance as often as their counts do.
    nats = nats < PROMISING ? 0 : Math.min(nats, 3.0 * Math.min(own.variety(), other.variety()));
    // Two sketches of the same very many samples differ by more than the spacings allow.
    nats = errors > 0 && apart <= errors / 32 ? Math.max(nats, ENOUGH / 2) : nats;
    return nats < PROMISING ? 0 : nats;
  }

  /** A curve's copy is far nearer than the stream's own last cycle. */
  private static double ofCurves(
      Part own, Traits ownTraits, Part other, Traits otherTraits, Rescaling rescaling) {
    if (own.variety() == 0 && other.variety() == 0) {
      return 0;
    }
    double[] means = own.means();
    double apart = rescaling.distance(means, other.means());
    double mine = rescaling.isNone() ? ownTraits.cycleDistance() : ownTraits.cycleResidual();
    double theirs =
        rescaling.gain()
            * (rescaling.isNone() ? otherTraits.cycleDistance() : otherTraits.cycleResidual());
    double usual = mine == 0 || theirs == 0 ? Math.max(mine, theirs) : Math.min(mine, theirs);
    double spread = Math.sqrt(own.variance());
    if (usual > 1e-6 * spread) {
      return apart > SHARE_OF_CYCLE * usual
          ? AGAINST
          : Math.min(ENOUGH, CYCLE_DIMENSIONS * StrictMath.log(usual / apart));
    }
    // A precise process is as near as this, but on the same points it does not share the noise.
    boolean sharesNoise =
        own.span().samples() != other.span().samples()
            || apart <= Math.max(1e-6 * spread, roughness(means) / 3);
    return apart > SHARE_OF_SPREAD * spread
        ? AGAINST
        : rescaling.isNone() && sharesNoise ? ENOUGH : 0;
  }

  /**
   * The noise in cell means, from their fourth differences, which a smooth shape hardly enters. For
   * white noise this is the distance to another curve of the same shape.
   */
  private static double roughness(double[] means) {
    double[] sizes = new double[means.length - 4];
    Arrays.setAll(
        sizes,
        i ->
            Math.abs(
                means[i] - 4 * means[i + 1] + 6 * means[i + 2] - 4 * means[i + 3] + means[i + 4]));
    Arrays.sort(sizes);
    return sizes[sizes.length / 2] / 4;
  }

  /** The means on half as many cells. */
  static double[] halved(double[] means, Rescaling rescaling) {
    double[] halved = new double[means.length / 2];
    for (int i = 0; i < halved.length; i++) {
      halved[i] = rescaling.of((means[2 * i] + means[2 * i + 1]) / 2);
    }
    return halved;
  }
}
