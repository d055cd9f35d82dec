package io.wasserwatch.benchmarks.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * {@code run} beside {@code inspect}, which only reads, each as a process of its own, as a user
 * would start it.
 */
public final class FileRunBenchmark implements Benchmark {
  private static final int FILES = 20;
  private static final int MINUTES = 120 * 1_440;
  private static final int RUNS = 3;

  @Override
  public List<String> names() {
    return List.of("file-run");
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    Path folder = Files.createTempDirectory(session.scratch(), "files");
    SplittableRandom random = new SplittableRandom(1);
    for (int file = 0; file < FILES; file++) {
      try (Writer out = Files.newBufferedWriter(folder.resolve("s" + file + ".csv"))) {
        out.write("time,value\n");
        for (int minute = 0; minute < MINUTES; minute++) {
          double outage = file == 0 && minute / 60 == 2_000 ? 100 : 0;
          double value =
              100
                  + 10 * file
                  + 20 * Math.sin(2 * Math.PI * minute / 1_440)
                  + 3 * random.nextGaussian()
                  - outage;
          out.write(
              (Workload.START + minute * Workload.MINUTE) / 1_000
                  + ","
                  + Math.round(1e3 * value) / 1e3
                  + "\n");
        }
      }
    }
    double ours = Double.MAX_VALUE;
    double theirs = Double.MAX_VALUE;
    for (int run = 0; run < RUNS; run++) {
      ours = Math.min(ours, seconds("run", folder, "\"critical\""));
      theirs = Math.min(theirs, seconds("inspect", folder, "\"count\":" + MINUTES));
    }
    results.accept(Ratio.ofCost("file-run", ours, theirs, "seconds"));
  }

  private static double seconds(String command, Path folder, String expected)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(System.getProperty("wasserwatch.launcher"), command, folder.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0 || !printed.contains(expected)) {
      throw new RunException(command + " did not print " + expected);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
