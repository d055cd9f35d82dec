package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.Readings;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.UsualRange;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What an alert says about one stream's window. */
record StreamFindings(DriftState state, KnownFaultIndex knownFaults) implements Findings {
  @Override
  public Finding change(Assessment assessment) {
    ObservedWindow observed = assessment.observed();
    Metric metric = observed.rule().metric();
    TestResult result = assessment.decisive();
    TestResult shown = result.test().viewsValues() ? result : assessment.values();
    Barycentre now = current(observed, shown);
    Barycentre before = usual(assessment, shown, now);
    boolean isFlat =
        result.test() == DriftTest.VALUES
            && observed.vector().isConstant()
            && observed.vector().samples() > 1
            && !metric.isCosine()
            && result.past().stream().noneMatch(QuantileVector::isConstant);
    boolean isStuck = assessment.isStuck() || isFlat;
    if (isStuck) {
      // The window nearest to a stuck sensor's is often its last failure.
      List<QuantileVector> byLevel = sorted(result.past(), QuantileVector::level);
      before = modeAround(byLevel.get(byLevel.size() / 2), result.past(), assessment, now);
    }
    Change change =
        switch (isStuck ? DriftTest.STUCK : result.test()) {
          case STUCK -> Change.stuck(before, now);
          case LENGTH ->
              Change.ofLength(
                  Quartiles.median(
                      result.past().stream().mapToDouble(QuantileVector::low).toArray()),
                  observed.vector().samples());
          case STEPS -> Change.ofSteps(usualView(result, observed.grid()), result.view());
          case PROFILE ->
              Change.ofProfile(
                  usualView(result, observed.grid()), result.view(), observed.window().span());
          case VALUES, FIVE, TWELVE, DAY ->
              metric.isWasserstein()
                  ? Change.ofDistribution(before, now)
                  : Change.ofCurve(before, now);
        };
    Explanation.Resemblance resembles =
        state
            .episode
            .shown
            .faultLike(assessment)
            .orElse(
                knownFaults.closest(
                    observed.vector(),
                    Math.max(assessment.threshold(), assessment.distance() / 2),
                    metric));
    String sentence =
        change.sentence()
            + "; "
            + comparison(result.test(), isStuck)
            + (resembles == null ? "" : "; resembles " + resembles.name());
    return new Finding(
        evidence(
            observed,
            result.test() == DriftTest.VALUES
                ? fromOnset(observed.window())
                : observed.window().span(),
            assessment.distance(),
            assessment.threshold(),
            before,
            now,
            change,
            resembles),
        sentence);
  }

  @Override
  public Finding recovery(Assessment assessment) {
    TestResult values = assessment.values();
    Barycentre now = current(assessment.observed(), values);
    return new Finding(
        evidence(
            assessment.observed(),
            assessment.observed().window().span(),
            values.distance(),
            values.threshold(),
            usual(assessment, values, now),
            now,
            Change.NONE,
            null),
        Change.NONE.sentence());
  }

  /** The window from its first reading that is out of the usual range, if that is known. */
  private Span fromOnset(Window window) {
    Readings readings = window.readings();
    for (int i = 0; i < readings.size() && UsualRange.appliesTo(window.series().spec()); i++) {
      if (!state.usual.holds(readings.values()[i])) {
        return new Span(readings.times()[i], window.span().end(), readings.size() - i);
      }
    }
    return window.span();
  }

  private String comparison(DriftTest test, boolean isStuck) {
    long millis =
        (long)
            Math.min(
                (double) state.age,
                state.model.horizon(DriftTest.VALUES) * state.model.windowMillis);
    long days = millis / Views.DAY;
    String period =
        days >= 6 && days < 14
            ? "week"
            : days >= 2
                ? days + " days"
                : TimePhrases.duration(millis > 120_000 ? millis / 60_000 * 60_000 : millis);
    return switch (isStuck ? DriftTest.STUCK : test) {
      case STUCK, LENGTH, STEPS -> "compared with the last " + period;
      case VALUES -> "compared with the most similar windows of the last " + period;
      case FIVE, TWELVE ->
          "in its last " + test.span + " windows, compared with the last " + period;
      case PROFILE -> "compared with these hours on earlier days";
      case DAY -> "over the last day, compared with earlier days";
    };
  }

  private static Alert.Evidence evidence(
      ObservedWindow observed,
      Span span,
      double distance,
      double threshold,
      Barycentre before,
      Barycentre now,
      Change change,
      Explanation.@Nullable Resemblance resembles) {
    Metric metric = observed.rule().metric();
    boolean isCurve = observed.grid().isForCurves();
    Explanation.Stretch where = change.where();
    double peak = where == null ? Double.NaN : where.peak();
    return new Alert.Evidence(
        span,
        metric.toString(),
        metric.fromNorm(distance),
        metric.fromNorm(threshold),
        new Explanation(
            change.aspects(),
            before.profile(isCurve, peak),
            now.profile(isCurve, peak),
            where,
            resembles));
  }

  /** Under the cosine metric vectors have length 1; the window's own length gives back units. */
  private static Barycentre current(ObservedWindow observed, TestResult result) {
    Metric metric = observed.rule().metric();
    UnitFunction function = observed.window().function();
    double scale = metric.isCosine() ? metric.norm(function, Curve.of(0, 0)) : 1;
    if (result.test() == DriftTest.VALUES && metric.isWasserstein()) {
      return new Barycentre(List.of(observed.grid().vector(function, 1, 0)), 1, observed.grid())
          .withQuantilesOf(function);
    }
    return new Barycentre(List.of(result.view()), scale, observed.grid());
  }

  /** The mode that the view is nearest to, such as idle or running. A rare fault is no mode. */
  private static Barycentre usual(Assessment assessment, TestResult result, Barycentre now) {
    return modeAround(
        usualView(result, assessment.observed().grid()), result.past(), assessment, now);
  }

  private static QuantileVector usualView(TestResult result, Grid grid) {
    List<QuantileVector> past = sorted(result.past(), other -> grid.distance(result.view(), other));
    return past.isEmpty()
        ? result.view()
        : past.get(Math.min(past.size(), Neighbours.usualRank(past)) - 1);
  }

  private static List<QuantileVector> sorted(
      List<QuantileVector> views, ToDoubleFunction<QuantileVector> key) {
    return views.stream().sorted(Comparator.comparingDouble(key)).toList();
  }

  /**
   * The cosine metric ignores size, so there the mode is drawn at the size that fits the window.
   */
  private static Barycentre modeAround(
      QuantileVector centre, List<QuantileVector> past, Assessment assessment, Barycentre now) {
    Grid grid = assessment.observed().grid();
    double radius = assessment.values().threshold();
    List<QuantileVector> mode =
        past.isEmpty()
            ? List.of(centre)
            : past.stream().filter(other -> grid.distance(centre, other) <= radius).toList();
    Barycentre plain = new Barycentre(mode, 1, grid);
    return assessment.observed().rule().metric().isCosine()
        ? new Barycentre(mode, plain.scaleToFit(now), grid)
        : plain;
  }
}
