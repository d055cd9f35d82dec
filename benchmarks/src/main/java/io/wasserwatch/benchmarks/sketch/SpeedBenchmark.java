package io.wasserwatch.benchmarks.sketch;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Jmh;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.error.RunException;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.openjdk.jmh.runner.RunnerException;

/** Nanoseconds for each sample, by JMH. The ratio is the worst of four kinds of window. */
public final class SpeedBenchmark implements Benchmark {
  private static final String NAME = "sketch-speed";

  /** In spreads. A sketch that is further off has not done the work. */
  private static final double WORST_ERROR = 0.05;

  @Override
  public List<String> names() {
    return List.of(NAME);
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results)
      throws RunnerException {
    List<Ratio> ratios = new ArrayList<>();
    for (Sketching.Input input : Sketching.Input.values()) {
      double[] samples = input.draw(new SplittableRandom(1));
      for (QuantileFunction found : List.of(Sketching.ours(samples), Sketching.theirs(samples))) {
        if (Metric.wasserstein(2).distance(found, QuantileFunction.of(samples)) > WORST_ERROR) {
          throw new RunException("a sketch of " + input + " is far from the samples");
        }
      }
      Ratio ratio = Ratio.ofCost(NAME, time("ours", input), time("theirs", input), "ns a sample");
      session
          .terminal()
          .say(
              String.format(
                  Locale.ROOT,
                  "%s, %s: %.1f ns against %.1f, ratio %.2f",
                  NAME,
                  input,
                  ratio.ours(),
                  ratio.theirs(),
                  ratio.ratio()));
      ratios.add(ratio);
    }
    results.accept(Collections.min(ratios, Comparator.comparingDouble(Ratio::ratio)));
  }

  private static double time(String side, Sketching.Input input) throws RunnerException {
    return Jmh.nanos(Jmh.method(Sketching.class, side).param("input", input.name())) / input.size;
  }
}
