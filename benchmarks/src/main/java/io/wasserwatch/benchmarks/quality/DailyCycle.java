package io.wasserwatch.benchmarks.quality;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Healthy streams that follow the day, in one-minute windows of one reading a second. */
final class DailyCycle {
  static final int DAY = 1440;

  private static final int DAYS = 4;
  private static final int SAMPLES = 60;

  /** Amplitudes, in standard deviations of the noise. */
  private static final List<Double> AMPLITUDES = List.of(1.0, 3.0, 10.0, 30.0);

  private DailyCycle() {}

  /** Alerts on each day, over streams of every amplitude that start at evenly spaced hours. */
  static List<IntSummaryStatistics> alertsByDay(
      Detector detector, int starts, int warmUp, long seed) {
    Random random = new Random(seed);
    List<IntSummaryStatistics> days =
        Stream.generate(IntSummaryStatistics::new).limit(DAYS).toList();
    for (double amplitude : AMPLITUDES) {
      for (int start = 0; start < starts; start++) {
        double phase = (double) start / starts;
        SampleStream stream =
            SampleStream.draw(
                DAYS * DAY,
                warmUp,
                minute -> window(amplitude, phase + (double) minute / DAY, random));
        int[] alerts = new int[DAYS];
        detector.episodes(stream).forEach(episode -> alerts[episode.start() / DAY]++);
        IntStream.range(0, DAYS).forEach(day -> days.get(day).accept(alerts[day]));
      }
    }
    return days;
  }

  private static double[] window(double amplitude, double day, Random random) {
    double[] samples = new double[SAMPLES];
    Arrays.setAll(
        samples,
        i ->
            amplitude * Math.sin(2 * Math.PI * (day + (double) i / SAMPLES / DAY))
                + random.nextGaussian());
    return samples;
  }
}
