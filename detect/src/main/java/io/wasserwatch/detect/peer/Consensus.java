package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.episode.Detail;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a kind does in one round: the cell-wise median of its members' windows, and their scatter.
 */
final class Consensus {
  /** The threshold is this many usual distances. The margins were chosen on two solar plants. */
  private static final double MARGIN = 4;

  /** It is at least this many of the stream's own, so that a standing difference is no outlier. */
  private static final double OWN_MARGIN = 3;

  /** It is at least this share of what the kind varies by, within and between windows. */
  private static final double LEAST_SHARE = 0.02;

  /** The peers that an alert names. */
  private static final int NAMED = 5;

  private final PeerKind kind;
  private final double p;
  private final List<Vote> votes;
  private final double[] median;
  private final double[] distances;
  private final double samples;

  /**
   * The distance that a member has usually or now, whichever is more. NaN while the kind is new.
   */
  private final double scatter;

  private final double least;

  /** Whether most members stand still at one value, as inverters do at night. */
  private final boolean isIdle;

  /** A member's window, on the kind's scale. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  record Vote(PeerMember member, double[] cells, long samples) {}

  /**
   * Also adds the round to the kind's past. Members that were odd have no vote if enough others do.
   */
  Consensus(PeerKind kind, List<Vote> all, double p) {
    this.kind = kind;
    this.p = p;
    List<Vote> normal = all.stream().filter(vote -> !vote.member().run.isOdd()).toList();
    votes = normal.size() >= PeerKind.SMALLEST - 1 ? normal : all;
    median = Statistics.medians(votes.stream().map(Vote::cells).toList());
    distances =
        votes.stream().mapToDouble(vote -> Statistics.distance(vote.cells(), median, p)).toArray();
    samples = Statistics.median(votes.stream().mapToDouble(Vote::samples).toArray());
    double[] past = Statistics.known(kind.distances);
    // The upper quartile, because members differ more in some rounds, such as those at noon.
    double usual =
        past.length < Resemblance.FEWEST_ROUNDS ? Double.NaN : Statistics.quantile(past, 0.75);
    scatter = Math.max(usual, Statistics.median(distances));
    kind.history.add(median, Math.round(samples));
    least =
        LEAST_SHARE
                * (Statistics.spread(kind.history.shape)
                    + Statistics.deviation(Statistics.known(kind.history.levels)))
            + 1e-9 * Math.abs(kind.history.levels[0]);
    isIdle = Statistics.spread(median) + Statistics.median(distances) <= 1e-3 * least;
    kind.distances[0] =
        isIdle
            ? Double.NaN
            : Arrays.stream(distances)
                .filter(distance -> Double.isNaN(scatter) || distance <= MARGIN * scatter)
                .average()
                .orElse(0);
    kind.size = Math.max(kind.size, all.size());
  }

  /** Measures a member's window. The threshold is NaN while the kind is new. */
  Deviation measure(PeerMember member, PeerWindow window, double[] cells, DriftRule rule) {
    double[] expected = member.fromKind(median);
    double learned = Math.max(MARGIN * member.gain * scatter, OWN_MARGIN * member.usualDistance);
    double factor = rule.sensitivity().factor();
    // The readings that a window lacks may have been its highest or its lowest.
    double lacking = window.isCurve() ? 0 : Math.max(0, 1 - window.span().samples() / samples);
    double threshold =
        Math.max(
                factor * learned,
                Math.max(member.gain * least, rule.metric().toNorm(rule.minChange())))
            + 2 * lacking * Statistics.spread(expected);
    return new Deviation(
        window, cells, expected, Statistics.distance(cells, expected, p), threshold, this);
  }

  boolean isIdle() {
    return isIdle;
  }

  /** A member's peers, less itself. */
  int peers() {
    return kind.size - 1;
  }

  /**
   * The peers that are nearest to the median, with the gain and offset that turn them into the
   * member.
   */
  List<Detail.Peer> typicalFor(PeerMember member) {
    return IntStream.range(0, votes.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .map(i -> votes.get(i).member())
        .filter(peer -> !peer.series.equals(member.series))
        .limit(NAMED)
        .map(
            peer -> {
              double gain = member.gain / peer.gain;
              return new Detail.Peer(
                  peer.series.stream(), gain, member.offset - gain * peer.offset);
            })
        .toList();
  }
}
