package io.wasserwatch.detect.copy;

/**
 * How well two shingles agree, window by window from their ends.
 *
 * @param moments those that the rescaling was fitted to; none for a plain copy
 * @param nats of all their windows, or {@link Evidence#AGAINST} if the hashed ones disagree
 * @param lastNats of their last windows
 */
record Agreement(Moments moments, double nats, double lastNats) {

  /** As a plain copy if that fits, and else with the gain and the offset that fit best. */
  static Agreement of(Shingle own, Shingle other, boolean areSimultaneous) {
    Agreement plain = under(Moments.NONE, own, other, areSimultaneous);
    if (plain.nats != Evidence.AGAINST && (plain.nats > 0 || !own.last().isCurve())) {
      return plain;
    }
    Moments moments = Moments.NONE;
    for (int back = 1; back <= Math.min(own.run(), other.run()); back++) {
      moments = moments.plus(Moments.of(fromEnd(own, back), fromEnd(other, back)));
    }
    return moments.rescaling().isNone() ? plain : under(moments, own, other, areSimultaneous);
  }

  private static Agreement under(
      Moments moments, Shingle own, Shingle other, boolean areSimultaneous) {
    Rescaling rescaling = moments.rescaling();
    double nats = 0;
    double last = 0;
    for (int back = 1; back <= Math.min(own.run(), other.run()); back++) {
      double more =
          Evidence.weigh(
              fromEnd(own, back),
              own.traits(),
              fromEnd(other, back),
              other.traits(),
              rescaling,
              areSimultaneous);
      if (more == Evidence.AGAINST) {
        return new Agreement(moments, more, more);
      }
      nats += more;
      last = back == 1 ? more : last;
    }
    return new Agreement(moments, nats, last);
  }

  Rescaling rescaling() {
    return moments.rescaling();
  }

  private static Part fromEnd(Shingle shingle, int back) {
    return shingle.parts().get(shingle.parts().size() - back);
  }
}
