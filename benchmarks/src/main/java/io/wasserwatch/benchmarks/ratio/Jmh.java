package io.wasserwatch.benchmarks.ratio;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one method under JMH, in a process of its own. */
public final class Jmh {
  private static final TimeValue ITERATION = TimeValue.milliseconds(200);

  private Jmh() {}

  /** Nanoseconds a call in the fastest iteration, which other work has disturbed least. */
  public static double nanos(ChainedOptionsBuilder method) throws RunnerException {
    method
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .warmupIterations(6)
        .warmupTime(ITERATION)
        .measurementIterations(8)
        .measurementTime(ITERATION)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    return new Runner(method.build()).runSingle().getPrimaryResult().getStatistics().getMin();
  }

  public static ChainedOptionsBuilder method(Class<?> type, String name) {
    return new OptionsBuilder().include(type.getName() + "." + name);
  }
}
