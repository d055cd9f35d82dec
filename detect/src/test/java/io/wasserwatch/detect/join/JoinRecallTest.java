package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.join.Likenesses.Difference;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.embedding.Embeddings;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The job's matcher with every embedding and metric, on copies just inside the radius. With {@code
 * -Dpairs=N} it takes N copies of each kind and prints the recalls.
 */
class JoinRecallTest {
  private static final int PAIRS = Integer.getInteger("pairs", 40);
  private static final List<Difference> KINDS = List.of(Difference.values());
  private static final Map<Metric, Scene> SCENES = new HashMap<>();

  /** Stream "b7" is a copy of "a7". Brute force finds the earlier names {@code near} each. */
  private record Scene(double radius, List<Window> windows, Map<String, Set<String>> near) {}

  static Stream<Arguments> combinations() {
    return Stream.of("w1", "w1.5", "w2", "l0.5", "l1", "l2", "cosine")
        .map(Likenesses::metric)
        .flatMap(
            metric ->
                Embeddings.names().stream()
                    .filter(word -> metric.p() == 2 || !word.matches("chebyshev|legendre|haar"))
                    .map(word -> Arguments.of(metric, word)));
  }

  @ParameterizedTest
  @MethodSource("combinations")
  void findsWhatBruteForceFindsAndNothingElse(Metric metric, String word) {
    Scene scene = SCENES.computeIfAbsent(metric, JoinRecallTest::scene);
    Embedding<? super UnitFunction> embedding = Embeddings.named(word, metric);
    MatchRule rule =
        new MatchRule(
            metric, embedding, new Radius(scene.radius(), false), 0.99, 1, 0, Fleet.NO_MUTES);
    Map<String, String> found = new HashMap<>();
    Fleet fleet = new Fleet(rule);
    scene.windows().forEach(fleet::add);
    fleet.alerts().forEach(alert -> found.put(alert.stream(), alert.match()));

    found.forEach((stream, partner) -> assertThat(scene.near().get(stream)).contains(partner));
    Map<Difference, Double> recalls = new EnumMap<>(Difference.class);
    for (int i = 0; i < KINDS.size() * PAIRS; i++) {
      recalls.merge(kindOf(i), found.containsKey("b" + i) ? 1.0 / PAIRS : 0, Double::sum);
    }
    if (System.getProperty("pairs") != null) {
      System.out.printf(
          "%s %s %s%n", metric, word, recalls.values().stream().map("%.3f"::formatted).toList());
    }
    // At a recall of 0.99, eight misses in 160 happen once in 5,000 seeds. Point samples may
    // stretch.
    assertThat(recalls.values()).allMatch(recall -> recall > 0.8);
    assertThat(recalls.values().stream().mapToDouble(recall -> recall).average().orElseThrow())
        .isGreaterThan(word.matches("monte-carlo|sobol") ? 0.93 : 0.951);
  }

  private static Scene scene(Metric metric) {
    double radius = metric.isCosine() ? 1e-4 : 0.03;
    Likenesses fleet = new Likenesses(metric, 5);
    List<Window> windows = new ArrayList<>();
    for (int i = 0; i < KINDS.size() * PAIRS; i++) {
      double[] values = fleet.next();
      windows.add(window("a" + i, fleet.function(values)));
      windows.add(window("b" + i, fleet.copy(values, kindOf(i), radius)));
    }
    Map<String, Set<String>> near = new HashMap<>();
    for (Window own : windows) {
      near.put(
          own.stream(),
          windows.stream()
              .filter(other -> other.stream().compareTo(own.stream()) < 0)
              .filter(other -> metric.distance(own.function(), other.function()) <= radius)
              .map(Window::stream)
              .collect(Collectors.toSet()));
    }
    return new Scene(radius, windows, near);
  }

  private static Difference kindOf(int pair) {
    return KINDS.get(pair % KINDS.size());
  }

  private static Window window(String stream, UnitFunction function) {
    return new Window(
        new Series(stream, "", WindowSpec.ofMillis(1000)), 0, new Span(0, 1000, 100), function);
  }
}
