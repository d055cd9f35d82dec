package io.wasserwatch.benchmarks.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Changes planted in steady streams, each with the windows within which it should be found. */
enum PlantedFault {
  SHIFT(Steady.NORMAL, 3),
  SHIFT_ON_OFFSET(Steady.LARGE_OFFSET, 3),
  SHIFT_IN_SMALL_UNITS(Steady.SMALL_UNITS, 3),
  WIDER(Steady.NORMAL, 3),
  NEW_SHAPE(Steady.NORMAL, 3),
  SPIKES(Steady.NORMAL, 3),
  STUCK(Steady.NORMAL, 1),
  UNSTUCK(Steady.CONSTANT, 1),
  CREEP(Steady.NORMAL, 30),
  WIDER_IN_CYCLE(Steady.SHORT_CYCLE, 3),
  BETWEEN_MODES(Steady.TWO_MODES, 1);

  private static final int ONSET = 72;

  private final Steady base;
  private final int allowed;

  PlantedFault(Steady base, int allowed) {
    this.base = base;
    this.allowed = allowed;
  }

  /** For each copy in which the fault was found in time, the windows it took; 1 is at once. */
  List<Integer> delays(Detector detector, int copies, long seed) {
    Random random = new Random(seed + name().hashCode());
    return delays(detector, copies, allowed, age -> window(age, random));
  }

  /** The smallest lasting shift of normal noise, in deviations, that 90% of copies find in time. */
  static OptionalDouble smallestShift(Detector detector, int copies, int allowed, long seed) {
    Random random = new Random(seed);
    return IntStream.rangeClosed(2, 30)
        .mapToDouble(step -> step / 20.0)
        .filter(
            shift ->
                delays(
                            detector,
                            copies,
                            allowed,
                            age ->
                                random
                                    .doubles(Steady.SAMPLES)
                                    .map(u -> random.nextGaussian() + (age < 0 ? 0 : shift))
                                    .toArray())
                        .size()
                    >= 0.9 * copies)
        .findFirst();
  }

  private static List<Integer> delays(
      Detector detector, int copies, int allowed, IntFunction<double[]> windowAtAge) {
    List<Integer> delays = new ArrayList<>();
    for (int copy = 0; copy < copies; copy++) {
      SampleStream stream =
          SampleStream.draw(ONSET + allowed, Steady.WARM_UP, w -> windowAtAge.apply(w - ONSET));
      detector.episodes(stream).stream()
          .filter(episode -> episode.start() >= ONSET)
          .findFirst()
          .ifPresent(episode -> delays.add(episode.start() - ONSET + 1));
    }
    return delays;
  }

  private double[] window(int age, Random random) {
    double[] samples = base.window(ONSET + age, random);
    double mean = Arrays.stream(samples).average().orElseThrow();
    return age < 0
        ? samples
        : Arrays.stream(samples).map(x -> spoil(x, mean, age, random)).toArray();
  }

  private double spoil(double x, double mean, int age, Random random) {
    return switch (this) {
      case SHIFT -> x + 0.5;
      case SHIFT_ON_OFFSET -> x + 7;
      case SHIFT_IN_SMALL_UNITS -> x + 0.0007;
      case WIDER -> 1.5 * x;
      case NEW_SHAPE -> Math.copySign(0.98, x) + 0.2 * random.nextGaussian();
      case SPIKES -> random.nextInt(50) == 0 ? x + 10 : x;
      case STUCK -> 0;
      case UNSTUCK -> x + 0.1 * random.nextGaussian();
      case CREEP -> x + 0.02 * age;
      case WIDER_IN_CYCLE -> mean + 1.7 * (x - mean);
      case BETWEEN_MODES -> x - mean + 5;
    };
  }
}
