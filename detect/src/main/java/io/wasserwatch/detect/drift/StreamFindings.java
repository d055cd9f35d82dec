package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an alert says about one stream's window. */
record StreamFindings(
    Assessment assessment, ReferenceModel model, LabelledWindows shown, KnownFaultIndex knownFaults)
    implements Findings {
  @Override
  public Finding change() {
    TestResult result = assessment.decisive();
    // A stuck sensor is described against the windows that varied, whichever test is furthest out.
    TestResult described =
        assessment.results().stream()
            .filter(each -> each.test() == DriftTest.FLATLINE && each.isOdd())
            .findFirst()
            .orElse(result);
    Barycentre now = current();
    Barycentre nearest = usual(described, now);
    boolean isStuck = isStuck(described, nearest);
    Barycentre before = isStuck ? typical(described, now) : nearest;
    Change change = isStuck ? Change.stuck(before, now) : describe(described, before, now);
    Explanation.Resemblance resembles =
        shown
            .faultLike(assessment)
            .orElse(knownFaults.closest(observed().vector(), result, metric()));
    String sentence =
        change.sentence()
            + "; compared with "
            + comparedWith(described, isStuck)
            + (resembles == null ? "" : "; resembles " + resembles.name());
    return new Finding(evidence(result, before, now, change, resembles), sentence);
  }

  @Override
  public Finding recovery() {
    TestResult result = assessment.rolling();
    Barycentre now = current();
    return new Finding(
        evidence(result, usual(result, now), now, Change.NONE, null), Change.NONE.sentence());
  }

  private boolean isStuck(TestResult result, Barycentre nearest) {
    QuantileVector vector = observed().vector();
    boolean isFlat =
        vector.isConstant() && vector.samples() > 1 && nearest.spread() > vector.roundingNoise();
    return result.test() == DriftTest.FLATLINE
        || (isFlat
            && !metric().isCosine()
            && result.test() != DriftTest.HOURLY
            && !result.reference().first().isConstant());
  }

  private Change describe(TestResult result, Barycentre before, Barycentre now) {
    return switch (result.test()) {
      case HOURLY ->
          Change.ofHours(requireNonNull(assessment.scores().hourly()), observed().window());
      case LENGTH ->
          Change.ofLength(
              Quartiles.median(
                  result.reference().candidates().stream()
                      .mapToDouble(QuantileVector::samples)
                      .toArray()),
              observed().vector().samples());
      default ->
          metric().isWasserstein()
              ? Change.ofDistribution(before, now)
              : Change.ofCurve(before, now);
    };
  }

  private String comparedWith(TestResult result, boolean isStuck) {
    if (result.test() == DriftTest.HOURLY
        || result.reference().equals(assessment.scores().days())) {
      return "what is usual at this hour";
    }
    if (result.test() == DriftTest.PINNED) {
      return "its long-term baseline";
    }
    long millis = model.rollingMillis();
    long days = millis / ReferenceModel.DAY;
    String period =
        days >= 6 && days < 14
            ? "week"
            : days >= 2
                ? days + " days"
                : TimePhrases.duration(millis > 120_000 ? millis / 60_000 * 60_000 : millis);
    return (isStuck || result.test() == DriftTest.LENGTH
            ? "the last "
            : "the most similar window of the last ")
        + period;
  }

  private Alert.Evidence evidence(
      TestResult result,
      Barycentre before,
      Barycentre now,
      Change change,
      Explanation.@Nullable Resemblance resembles) {
    boolean isCurve = observed().grid().isForCurves();
    return new Alert.Evidence(
        observed().window().span(),
        metric().toString(),
        metric().fromNorm(result.distance()),
        metric().fromNorm(result.threshold()),
        new Explanation(
            change.aspects(),
            before.profile(isCurve),
            now.profile(isCurve),
            change.where(),
            resembles));
  }

  /** Under the cosine metric vectors have length 1; the window's own length gives back units. */
  private Barycentre current() {
    double scale =
        metric().isCosine() ? metric().norm(observed().window().function(), Curve.of(0, 0)) : 1;
    return new Barycentre(List.of(observed().vector()), scale, observed().grid());
  }

  /**
   * The mean of the reference's windows around the nearest: one mode of the stream, such as idle or
   * running. The cosine metric ignores size, so there it is drawn at the size that fits the window.
   */
  private Barycentre usual(TestResult result, Barycentre now) {
    Neighbours near = result.reference();
    // Among earlier days the second nearest counts, since the nearest may have been a bad day.
    QuantileVector centre =
        near.equals(assessment.scores().days()) ? near.second() : furtherIfAlone(near);
    return modeAround(centre, near, now);
  }

  /**
   * The mode at the median level. The window nearest to a stuck sensor's is often its last failure.
   */
  private Barycentre typical(TestResult result, Barycentre now) {
    List<QuantileVector> varying =
        result.reference().candidates().stream()
            .filter(window -> !window.isConstant())
            .sorted(Comparator.comparingDouble(QuantileVector::level))
            .toList();
    return modeAround(varying.get(varying.size() / 2), result.reference(), now);
  }

  private Barycentre modeAround(QuantileVector centre, Neighbours near, Barycentre now) {
    Grid grid = observed().grid();
    List<QuantileVector> mode =
        near.candidates().stream()
            .filter(other -> grid.distance(centre, other) <= model.modeRadius(grid))
            .toList();
    Barycentre plain = new Barycentre(mode, 1, grid);
    return metric().isCosine() ? new Barycentre(mode, plain.scaleToFit(now), grid) : plain;
  }

  /**
   * The nearest window, unless it is an earlier fault like this one and the distance is the
   * other's.
   */
  private static QuantileVector furtherIfAlone(Neighbours near) {
    return 2 * near.toFirst() < near.meanDistance() ? near.second() : near.first();
  }

  private ObservedWindow observed() {
    return assessment.observed();
  }

  private Metric metric() {
    return observed().rule().metric();
  }
}
