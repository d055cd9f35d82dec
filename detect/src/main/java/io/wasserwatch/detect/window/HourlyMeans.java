package io.wasserwatch.detect.window;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * The mean of each hour of a stream's open windows. A distribution forgets the order of its
 * samples, so a window of half a day cannot tell a night from a day without these.
 */
final class HourlyMeans {
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final long DAY = Duration.ofDays(1).toMillis();

  /** Sums are exact, so that they do not depend on the order in which readings arrive. */
  record Total(BigDecimal sum, long count) {
    Total plus(Total other) {
      return new Total(sum.add(other.sum), count + other.count);
    }

    double mean() {
      return sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL64).doubleValue();
    }
  }

  final NavigableMap<Long, Total> byHour = new TreeMap<>();

  /** Whether windows are made of whole hours, from two to a day. */
  static boolean suit(WindowSpec spec) {
    return spec.length() > HOUR && spec.length() <= DAY && spec.slide() % HOUR == 0;
  }

  void add(long time, double[] numbers, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += numbers[i];
    }
    byHour.merge(Math.floorDiv(time, HOUR), new Total(new BigDecimal(sum), to - from), Total::plus);
  }

  /** One mean for each hour; NaN for an hour without readings. */
  List<Double> between(long start, long end) {
    return LongStream.range(Math.floorDiv(start, HOUR), Math.floorDiv(end, HOUR))
        .mapToObj(byHour::get)
        .map(total -> total == null ? Double.NaN : total.mean())
        .toList();
  }

  void dropBefore(long time) {
    byHour.headMap(Math.floorDiv(time, HOUR)).clear();
  }
}
