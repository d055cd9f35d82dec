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
import java.util.stream.IntStream;

/**
 * The drift rule for a device, whose windows come as embedded slices: the same tests, thresholds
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
   * @param normal past windows that were normal, oldest first
   * @param scores of normal windows, each under an embedding that was not fitted to it
   * @param watched the time since the device's first window
   */
  public void retrain(
      List<SlicedWindow> normal, double[] scores, double windowMillis, long watched) {
    state.age = watched;
    state.warmedUp = true;
    state.model = new ReferenceModel();
    state.model.windowMillis = windowMillis;
    state.model.lastEnd = normal.get(normal.size() - 1).span().end();
    List<Double> known = Arrays.stream(scores).boxed().toList();
    List<QuantileVector> vectors =
        IntStream.range(0, normal.size()).mapToObj(i -> vector(normal.get(i), i)).toList();
    long stride = Math.max(1, Math.round((double) watched / windowMillis / normal.size()));
    Inheritance.seed(state.model, vectors, stride, known, known);
    if (!state.episode.onset.isNone()) {
      state.episode.onset = new Onset(state.model.nextStep, state.episode.onset.time());
    }
  }

  /** A window's score among others: the mean distance to the two nearest. */
  public double score(SlicedWindow window, List<SlicedWindow> others) {
    List<QuantileVector> past = others.stream().map(other -> vector(other, 0)).toList();
    return Neighbours.of(DriftTest.VALUES, vector(window, 0), past, Grid.SLICES).distance();
  }

  /** Judges the next window. It is described only if it raises an alert. */
  public Standing observe(SlicedWindow next, Supplier<Description> describer) {
    Window window = new Window(next.device(), next.step(), next.span(), Curve.of(next.embedding()));
    ObservedWindow observed =
        new ObservedWindow(window, vector(next, state.model.nextStep), rule, Grid.SLICES);
    state.age += window.isWhole() ? (long) state.model.windowMillis : 0;
    Assessment assessment = state.model.assess(observed, state.episode.onset);
    if (new EpisodeStateMachine(state, assessment, new DeviceFindings(describer), alerts)
        .advance()) {
      return Standing.ACCEPTED;
    }
    return state.episode.onset.isNone() ? Standing.NORMAL : Standing.ODD;
  }

  /** The start of the present run of odd windows; the largest long if there is none. */
  public long onset() {
    return state.episode.onset.time();
  }

  private static QuantileVector vector(SlicedWindow window, long step) {
    // The grid takes a mean over its cells, where the embedding takes a sum.
    double[] values = Arrays.stream(window.embedding()).map(x -> x * Math.sqrt(SIZE)).toArray();
    return QuantileVector.of(values, window.span().samples(), step);
  }

  private record DeviceFindings(Supplier<Description> describer) implements Findings {
    @Override
    public Finding change(Assessment assessment) {
      return finding(assessment, assessment.decisive(), describer.get());
    }

    @Override
    public Finding recovery(Assessment assessment) {
      return finding(
          assessment,
          assessment.values(),
          new Description(new Detail.Sensors(List.of()), Change.NONE.sentence()));
    }

    private static Finding finding(
        Assessment assessment, TestResult result, Description description) {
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
