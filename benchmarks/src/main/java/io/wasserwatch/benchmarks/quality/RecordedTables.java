package io.wasserwatch.benchmarks.quality;

import static io.wasserwatch.benchmarks.quality.Markdown.cells;
import static io.wasserwatch.benchmarks.quality.Markdown.header;
import static io.wasserwatch.benchmarks.quality.Markdown.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables of public data. Each detector has a row for the even half of a set's series in the
 * order of their names, counted from 0, one for the odd half, and one for all. The rule is tuned on
 * the even half, and the odd half is held back.
 */
record RecordedTables(Path data, List<Detector> detectors) {
  void nab() throws IOException {
    header("nab", "series | score | anomalies found | false alarms | mean delay");
    byHalves(Nab.read(data.resolve("nab")), Nab::run, Nab.Result::plus, RecordedTables::nabCells);
  }

  private static String nabCells(Nab.Result r) {
    double delay = 100 * r.delay() / r.found();
    return cells(
        "%.1f | %d of %d | %d | %.0f%%",
        r.score(), r.found(), r.anomalies(), r.falseAlarms(), delay);
  }

  void skab() throws IOException {
    header(
        "skab",
        "series | F1 | faulty rows missed | healthy rows alarmed | faults found | mean delay, rows");
    byHalves(
        Skab.read(data.resolve("skab")), Skab::run, Skab.Result::plus, RecordedTables::skabCells);
  }

  private static String skabCells(Skab.Result r) {
    double delay = r.delays().stream().mapToInt(rows -> rows).average().orElse(Double.NaN);
    return cells("%.3f | %.1f%% | %.1f%%", r.f1(), 100 * r.missedShare(), 100 * r.falseShare())
        + cells(" | %d | %.0f", r.delays().size(), delay);
  }

  void services(String name) throws IOException {
    String each = "F1 | found | false a day | ";
    header(
        name, "series | " + each + "above `info`: " + each + "found in days 0 to 45 | after 100");
    byHalves(
        corpus(name),
        RecordedTables::allAndPages,
        RecordedTables::sums,
        RecordedTables::serviceCells);
  }

  private static List<IncidentScore> allAndPages(LabelledSeries series, Detector detector) {
    List<AlertRows> alerts = series.alerts(detector);
    return List.of(
        IncidentScore.of(series, alerts.stream()),
        IncidentScore.of(series, alerts.stream().filter(AlertRows::pages)));
  }

  private static String serviceCells(List<IncidentScore> scores) {
    double young = scores.get(0).foundBetween(0, 45);
    double old = scores.get(0).foundBetween(100, Double.POSITIVE_INFINITY);
    return scores.stream()
        .map(score -> cells("%.3f | %s | %.3f", score.f1(), found(score), score.falsePerDay()))
        .collect(
            Collectors.joining(" | ", "", cells(" | %.0f%% | %.0f%%", 100 * young, 100 * old)));
  }

  void seasons() throws IOException {
    header(
        "seasons",
        "series | alerts a year | faults found | leak | no fall at night | six hours late");
    byHalves(
        corpus("seasons"),
        RecordedTables::untouchedAndPlanted,
        RecordedTables::sums,
        RecordedTables::seasonCells);
  }

  private static List<IncidentScore> untouchedAndPlanted(LabelledSeries series, Detector detector) {
    return Stream.concat(
            Stream.of(series), Stream.of(SeasonalFault.values()).map(f -> f.plantedIn(series)))
        .map(one -> IncidentScore.of(one, one.alerts(detector).stream()))
        .toList();
  }

  private static String seasonCells(List<IncidentScore> scores) {
    IncidentScore planted = scores.stream().skip(1).reduce(IncidentScore::plus).orElseThrow();
    return cells("%.1f | %s | ", 365 * scores.get(0).falsePerDay(), found(planted))
        + scores.stream().skip(1).map(RecordedTables::found).collect(Collectors.joining(" | "));
  }

  private List<LabelledSeries> corpus(String name) throws IOException {
    return LabelledSeries.read(data.resolve("corpus").resolve(name + ".npz"));
  }

  private static List<IncidentScore> sums(List<IncidentScore> a, List<IncidentScore> b) {
    return IntStream.range(0, a.size()).mapToObj(i -> a.get(i).plus(b.get(i))).toList();
  }

  private static String found(IncidentScore score) {
    int all = score.incidents().size();
    return cells("%d of %d (%.0f%%)", score.found(), all, 100.0 * score.found() / all);
  }

  private <S, R> void byHalves(
      List<S> set, BiFunction<S, Detector, R> run, BinaryOperator<R> plus, Function<R, String> text)
      throws IOException {
    if (set.size() < 2) {
      throw new IOException("the set has fewer than two series");
    }
    for (Detector detector : detectors) {
      List<R> results = set.parallelStream().map(one -> run.apply(one, detector)).toList();
      List<R> halves = new ArrayList<>(results.subList(0, 2));
      for (int i = 2; i < results.size(); i++) {
        halves.set(i % 2, plus.apply(halves.get(i % 2), results.get(i)));
      }
      row(detector, "even | " + text.apply(halves.get(0)));
      row(detector, "odd | " + text.apply(halves.get(1)));
      row(detector, "all | " + text.apply(plus.apply(halves.get(0), halves.get(1))));
    }
  }
}
