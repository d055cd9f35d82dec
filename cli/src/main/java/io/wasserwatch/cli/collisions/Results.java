package io.wasserwatch.cli.collisions;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Everything that the experiments observed, as a table, as JSON and as plots. */
record Results(List<Rates> rates, List<Convergence> convergences) {
  static Results observe(long seed) {
    return new Results(
        Stream.of(Experiment.values())
            .parallel()
            .flatMap(experiment -> Rates.observe(experiment, seed).stream())
            .toList(),
        Stream.of(Method.MONTE_CARLO, Method.SOBOL)
            .parallel()
            .map(method -> Convergence.observe(method, seed))
            .toList());
  }

  String table() {
    Formatter text = new Formatter(Locale.ROOT);
    text.format(
        "RMS gap between observed and predicted collision rates%n(%d pairs, %,d hashes, N = %d, r = 1)%n%n",
        Rates.PAIRS, Rates.HASHES, Rates.COORDINATES);
    text.format("%-12s", "experiment");
    Stream.of(Method.values()).forEach(method -> text.format("%13s", method.label()));
    text.format("%13s%n", "noise alone");
    for (Experiment experiment : Experiment.values()) {
      text.format("%-12s", experiment.label());
      of(experiment).forEach(result -> text.format("%13.3f", result.rms()));
      text.format("%13.3f%n", of(experiment).get(0).noise());
    }
    text.format("%nRMS relative error of a W2 distance from N points%n%n%-12s", "N");
    convergences.get(0).steps().forEach(step -> text.format("%9d", step.points()));
    text.format("  falls as%n");
    for (Convergence convergence : convergences) {
      text.format("%-12s", convergence.method().label());
      convergence.steps().forEach(step -> text.format("%9.5f", step.error()));
      text.format("  N^%.2f%n", convergence.slope());
    }
    return text.toString();
  }

  /** A line for each experiment and embedding. The sampled W2 lines also hold their convergence. */
  List<String> jsonLines() {
    return rates.stream().map(result -> json(result).toString()).toList();
  }

  /** Writes the plots into a folder that exists, and returns their paths. */
  List<Path> draw(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Experiment experiment : Experiment.values()) {
      files.add(
          Plots.rates(of(experiment), folder.resolve("collisions-" + experiment.label() + ".png")));
    }
    files.add(Plots.convergence(convergences, folder.resolve("convergence.png")));
    return files;
  }

  private List<Rates> of(Experiment experiment) {
    return rates.stream().filter(result -> result.experiment() == experiment).toList();
  }

  private ObjectNode json(Rates result) {
    ObjectNode line = JsonNodeFactory.instance.objectNode();
    line.put("experiment", result.experiment().label());
    line.put("embedding", result.method().label());
    line.put("rms", result.rms());
    for (Convergence convergence : convergences) {
      if (result.experiment() == Experiment.W2 && result.method() == convergence.method()) {
        line.putObject("convergence")
            .put("slope", convergence.slope())
            .putPOJO("steps", convergence.steps());
      }
    }
    return line.putPOJO("pairs", result.pairs());
  }
}
