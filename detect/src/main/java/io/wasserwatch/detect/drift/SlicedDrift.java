package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Curve;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The drift rule for a device, whose windows come as embedded slices: the same scores, thresholds
 * and episodes as for a stream.
 */
public record SlicedDrift(DriftState state, DriftRule rule, Consumer<Alert> alerts) {
  /** The coordinates of an embedded window. */
  public static final int SIZE = 128;

  private static final String METRIC = "sliced-w2";

  /** A device's window, and a vector whose Euclidean distances stand for the sliced distance. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  public record SlicedWindow(Series device, long step, Span span, double[] embedding) {}

  /** What has changed in a window. */
  public record Description(Detail.Sensors sensors, String sentence) {}

  /** Where a window stands. */
  public enum Standing {
    NORMAL,
    ODD,
    /** With this window, the change has become normal. */
    ACCEPTED
  }

  /**
   * Replaces the references and the thresholds, because the embedding has changed. An open episode
   * goes on.
   *
   * @param all past windows, oldest first
   * @param normal those of them that were normal
   * @param scores of normal windows, each under an embedding that was not fitted to it
   */
  public void retrain(
      List<SlicedWindow> all, List<SlicedWindow> normal, double[] scores, double windowMillis) {
    state.firstStart = state.warmedUp ? state.firstStart : all.get(0).span().start();
    state.warmedUp = true;
    state.model = new ReferenceModel();
    state.model.train(
        all.stream().map(this::observed).toList(),
        normal.stream().map(window -> observed(window).vector()).toList(),
        scores,
        windowMillis);
  }

  /** A window's score among others: the mean distance to the two nearest. */
  public double score(SlicedWindow window, List<SlicedWindow> others) {
    return Neighbours.of(
            vector(window), others.stream().map(SlicedDrift::vector).toList(), Grid.SLICES)
        .meanDistance();
  }

  /** Judges the next window. It is described only if it raises an alert. */
  public Standing observe(SlicedWindow next, Supplier<Description> describer) {
    ObservedWindow observed = observed(next);
    Assessment assessment = state.model.assess(observed, state.episode.onset);
    Findings findings = new DeviceFindings(assessment, state.model, describer);
    Phase phase =
        new EpisodeStateMachine(state.episode, findings, observed.end() - state.firstStart, alerts)
            .advance();
    if (observed.window().isWhole()) {
      state.model.learn(assessment, phase);
    }
    return switch (phase) {
      case NORMAL -> Standing.NORMAL;
      case ACCEPTED -> Standing.ACCEPTED;
      default -> Standing.ODD;
    };
  }

  /**
   * The step of the first window in the present run of odd ones; the largest long if there is none.
   */
  public long onset() {
    return state.episode.onset.step();
  }

  private ObservedWindow observed(SlicedWindow sliced) {
    Window window =
        new Window(sliced.device(), sliced.step(), sliced.span(), Curve.of(sliced.embedding()));
    return new ObservedWindow(window, vector(sliced), rule, Grid.SLICES);
  }

  private static QuantileVector vector(SlicedWindow window) {
    // The grid takes a mean over its cells, where the embedding takes a sum.
    double[] values = Arrays.stream(window.embedding()).map(x -> x * Math.sqrt(SIZE)).toArray();
    return QuantileVector.of(values, window.span().samples(), window.step());
  }

  private record DeviceFindings(
      Assessment assessment, ReferenceModel model, Supplier<Description> describer)
      implements Findings {
    @Override
    public Finding change() {
      return finding(assessment.decisive(), describer.get());
    }

    @Override
    public Finding recovery() {
      return finding(
          assessment.rolling(),
          new Description(new Detail.Sensors(List.of()), Change.NONE.sentence()));
    }

    private Finding finding(TestResult result, Description description) {
      return new Finding(
          Alert.Evidence.detailed(
              assessment.observed().window().span(),
              METRIC,
              result.distance(),
              result.threshold(),
              description.sensors()),
          description.sentence());
    }
  }
}
