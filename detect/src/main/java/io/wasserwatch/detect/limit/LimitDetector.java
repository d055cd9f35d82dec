package io.wasserwatch.detect.limit;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.limit.LimitState.Block;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Curve;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Holds a stream to its limits: a warning when a {@link Forecast} reaches one, and a critical alert
 * when a window has passed one. Neither is ever accepted as normal.
 */
public record LimitDetector(List<Limit> limits, Consumer<Alert> alerts) {
  /** A stream that is clearly back has recovered after this many calm windows. */
  private static final int CALM_WHEN_BACK = 2;

  /** One that stays within its noise of the limit needs this many, so that it does not flap. */
  private static final int CALM_WHEN_NEAR = 24;

  /** Ends an alert about a limit that the options no longer hold. */
  public void dropStale(LimitState state, long time) {
    Detail.Crossing open = openOf(state);
    if (open != null && !limits.contains(limitOf(open))) {
      state.episodes.expire(time, "the limit has been changed", alerts);
    }
  }

  /**
   * Judges a stream's next window.
   *
   * @param windowMillis the usual time between the stream's windows
   */
  public void observe(LimitState state, Window window, long windowMillis) {
    dropStale(state, window.span().end());
    if (limits.isEmpty()) {
      return;
    }
    state.learn(window);
    Block now = Block.of(window);
    Detail.Crossing open = openOf(state);
    Detail.Crossing worst = worst(state, now, window.span().end());
    if (worst == null) {
      state.calm += window.isWhole() ? 1 : 0;
      if (open != null && state.calm * windowMillis >= calmNeeded(open)) {
        endIfCalm(state, open, now, window);
      }
      return;
    }
    state.calm = 0;
    if (open == null || (worst.trend() == null && (open.trend() != null || !isPassed(open, now)))) {
      Alert.Severity severity =
          worst.trend() == null ? Alert.Severity.CRITICAL : Alert.Severity.WARNING;
      state.episodes.fireDrift(
          Alert.Type.LIMIT,
          window.series(),
          evidence(worst, window),
          sentence(worst, window),
          new Alert.Rating(severity, null, windowMillis, true),
          alerts);
    }
  }

  private Detail.@Nullable Crossing worst(LimitState state, Block now, long end) {
    for (Limit limit : limits) {
      if (limit.margin(now) < 0) {
        return crossing(limit, now, null);
      }
    }
    for (Limit limit : limits) {
      Detail.Trend trend = Forecast.of(state, limit, now, end);
      if (trend != null) {
        return crossing(limit, now, trend);
      }
    }
    return null;
  }

  /**
   * A long trend has quiet hours, so its warning outlasts them: an eighth of its time, up to a day.
   */
  private static long calmNeeded(Detail.Crossing open) {
    Detail.Trend trend = open.trend();
    return trend == null ? 0 : Math.min(Forecast.DAY, (trend.reachesAt() - trend.since()) / 8);
  }

  /** A stream is back once it is twice as far inside as at its warning, and clear of its noise. */
  private void endIfCalm(LimitState state, Detail.Crossing open, Block now, Window window) {
    Limit limit = limitOf(open);
    Detail.Trend trend = open.trend();
    boolean isBack =
        state.calm >= CALM_WHEN_BACK
            && LimitState.latest(state.scales.get(0), CALM_WHEN_BACK).stream()
                    .mapToDouble(limit::margin)
                    .min()
                    .orElseThrow()
                >= 2 * Math.max(0, limit.margin(open.level())) + 3 * noise(state, limit);
    if (isBack
        || (state.calm >= CALM_WHEN_NEAR && (trend == null || now.time() > trend.reachesAt()))) {
      boolean recovers = isBack || trend == null;
      Detail.Crossing last = crossing(limit, now, null);
      alerts.accept(
          state.episodes.resolve(
              recovers ? Alert.Status.RECOVERED : Alert.Status.EXPIRED,
              evidence(last, window),
              (recovers ? "back within " : "the trend has stopped short of ")
                  + limit.phrase()
                  + "; "
                  + level(last, window)));
    }
  }

  /** The upper quartile of the steps from one window's level to the next. */
  private static double noise(LimitState state, Limit limit) {
    double[] margins = state.scales.get(0).stream().mapToDouble(limit::margin).toArray();
    double[] steps =
        IntStream.range(1, margins.length)
            .mapToDouble(i -> Math.abs(margins[i] - margins[i - 1]))
            .toArray();
    return StatUtils.percentile(steps, 75);
  }

  private static boolean isPassed(Detail.Crossing crossing, Block now) {
    return limitOf(crossing).margin(now) < 0;
  }

  private static Detail.Crossing crossing(Limit limit, Block now, Detail.@Nullable Trend trend) {
    return new Detail.Crossing(limit.value(), limit.isUpper(), limit.levelOf(now), trend);
  }

  private static Detail.@Nullable Crossing openOf(LimitState state) {
    Alert open = state.episodes.open();
    return open == null ? null : (Detail.Crossing) open.evidence().detail();
  }

  private static Limit limitOf(Detail.Crossing crossing) {
    return new Limit(crossing.limit(), crossing.isUpper());
  }

  private static Alert.Evidence evidence(Detail.Crossing crossing, Window window) {
    double distance = Math.abs(crossing.level() - crossing.limit());
    return Alert.Evidence.detailed(window.span(), metric(crossing, window), distance, 0, crossing);
  }

  private static String metric(Detail.Crossing crossing, Window window) {
    return window.function() instanceof Curve
        ? (crossing.isUpper() ? "maximum" : "minimum")
        : "median";
  }

  private static String level(Detail.Crossing crossing, Window window) {
    double gap = crossing.level() - crossing.limit();
    return "the %s is %s"
        .formatted(
            metric(crossing, window),
            Figures.resolving(crossing.level(), gap == 0 ? crossing.limit() / 1e12 : gap));
  }

  private static String sentence(Detail.Crossing crossing, Window window) {
    Detail.Trend trend = crossing.trend();
    String limit = limitOf(crossing).phrase();
    if (trend == null) {
      return level(crossing, window) + (crossing.isUpper() ? ", over " : ", under ") + limit;
    }
    long span = window.span().end() - trend.since();
    ChronoUnit unit =
        Stream.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)
            .filter(one -> one.getDuration().toMillis() <= span)
            .findFirst()
            .orElse(ChronoUnit.SECONDS);
    long left = (trend.reachesAt() - window.span().end()) / 1000 * 1000;
    return "%s by %s per %s, and will reach %s %s; %s"
        .formatted(
            crossing.isUpper() ? "rises" : "falls",
            Figures.of(Math.abs(trend.perSecond()) * unit.getDuration().toSeconds()),
            unit.name().toLowerCase(Locale.ROOT).replaceFirst("s$", ""),
            limit,
            left == 0 ? "any moment" : "in about " + TimePhrases.duration(left),
            level(crossing, window));
  }
}
