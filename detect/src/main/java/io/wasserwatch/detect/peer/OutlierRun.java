package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Severities;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import java.util.function.Consumer;

/** Turns one stream's deviations into episodes, with the severities of drift. */
final class OutlierRun {
  /** The odd windows in a row that raise an alert, unless one is broadly odd. */
  private static final int CONFIRM = 3;

  /** The normal windows in a row that end it. */
  private static final int RECOVER = 3;

  Episodes episodes = new Episodes();

  /** The latest windows in a row that were odd, or normal. */
  int odd;

  int normal;

  /** The windows since the first odd one, and its start. */
  long length;

  long since;

  /** The stream's one value in its last odd window; NaN if it had several. */
  double stuckAt = Double.NaN;

  /** The windows since then in which it has stayed there. */
  int stuck;

  /** Whether the latest window was odd, or an alert is open. */
  boolean isOdd() {
    return odd > 0 || episodes.open() != null;
  }

  void clear() {
    odd = 0;
    normal = 0;
  }

  void observe(PeerMember member, Deviation deviation, DriftRule rule, Consumer<Alert> alerts) {
    if (!isOdd()) {
      length = 0;
      since = deviation.window().span().start();
    }
    length++;
    if (deviation.ratio() > 1) {
      odd = Math.min(CONFIRM, odd + 1);
      normal = 0;
      stuck = 0;
      stuckAt = deviation.constant();
      takeOdd(member, deviation, rule, alerts);
    } else {
      odd = 0;
      if (episodes.open() != null && !isStillStuck(deviation) && ++normal == RECOVER) {
        alerts.accept(
            episodes.resolve(
                Alert.Status.RECOVERED,
                deviation.evidence(member, rule.metric()),
                "does what " + deviation.peers() + " do again"));
      }
    }
  }

  /**
   * A dead inverter is near its peers at night. So for a while, a stream that stays at the value at
   * which it was odd is not taken to be back.
   */
  private boolean isStillStuck(Deviation deviation) {
    boolean isStuck = deviation.constant() == stuckAt && ++stuck <= DriftRule.USUAL_WINDOWS;
    stuckAt = isStuck ? stuckAt : Double.NaN;
    return isStuck;
  }

  private void takeOdd(
      PeerMember member, Deviation deviation, DriftRule rule, Consumer<Alert> alerts) {
    Alert open = episodes.open();
    Alert.Severity severity =
        deviation.ratio() >= Severities.CRITICAL
            ? Alert.Severity.CRITICAL
            : deviation.ratio() >= Severities.WARNING
                ? Alert.Severity.WARNING
                : Alert.Severity.INFO;
    boolean isNews =
        open == null
            || (severity.compareTo(open.rating().severity()) > 0
                && rule.metric().fromNorm(deviation.distance()) >= 2 * open.evidence().distance());
    if (isNews && (odd == CONFIRM || deviation.isBroad())) {
      episodes.fireDrift(
          Alert.Type.OUTLIER,
          member.series,
          deviation.evidence(member, rule.metric()),
          deviation.describe(),
          new Alert.Rating(severity, null, member.interval(), false),
          alerts);
    } else if (open != null
        && open.rating().severity() != Alert.Severity.CRITICAL
        && length >= rule.acceptAfter()
        && deviation.window().span().end() - since >= rule.acceptAfterMillis()) {
      alerts.accept(
          episodes.resolve(
              Alert.Status.REBASELINED,
              deviation.evidence(member, rule.metric()),
              "the difference has lasted, so its place among its peers is learned anew"));
      member.relearn();
    }
  }
}
