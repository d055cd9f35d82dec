package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.job.option.FlinkOptions;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** Gives each route a key that Flink puts in the route's own lane of the key groups. */
public final class RouteKeys {
  private RouteKeys() {}

  /** The route in hexadecimal, and the first character after it that lands the key in its lane. */
  public static String of(long route) {
    String digits = Long.toHexString(route);
    char last = '0';
    while (laneOf(31 * digits.hashCode() + last) != Routes.laneOf(route)) {
      last++;
    }
    return digits + last;
  }

  private static int laneOf(int hashCode) {
    int groups = FlinkOptions.MAX_PARALLELISM;
    return KeyGroupRangeAssignment.computeKeyGroupForKeyHash(hashCode, groups)
        * Routes.LANES
        / groups;
  }
}
