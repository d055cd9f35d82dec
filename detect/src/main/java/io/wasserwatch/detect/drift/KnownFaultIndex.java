package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.index.VectorIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Named examples of known faults, and a search for the one that a window resembles. Not
 * thread-safe, also for searches.
 */
public final class KnownFaultIndex {
  private final List<String> names = new ArrayList<>();
  private final List<UnitFunction> functions = new ArrayList<>();
  private final Map<Metric, Catalogue> catalogues = new HashMap<>();

  /** Adds an example. Several may share a name. */
  public void add(String name, UnitFunction example) {
    names.add(name);
    functions.add(example);
    catalogues.clear();
  }

  /** The closest example, if it is within the radius. */
  Explanation.@Nullable Resemblance closest(QuantileVector vector, double radius, Metric metric) {
    return names.isEmpty()
        ? null
        : catalogues.computeIfAbsent(metric, Catalogue::new).closest(vector, radius);
  }

  /** The examples that one metric can measure. */
  private final class Catalogue {
    private static final int INDEXES_KEPT = 16;

    private final Metric metric;
    private final Grid grid;
    private final List<Example> examples = new ArrayList<>();

    /** The radius differs from stream to stream, so each octave gets an index on first use. */
    private final Map<Integer, VectorIndex> byOctave =
        new LinkedHashMap<>(INDEXES_KEPT, 0.75f, true);

    Catalogue(Metric metric) {
      this.metric = metric;
      grid = Grid.of(metric);
      for (int i = 0; i < names.size(); i++) {
        UnitFunction function = functions.get(i);
        if ((function instanceof QuantileFunction) == metric.isWasserstein()
            && metric.canMeasure(function)) {
          examples.add(new Example(names.get(i), grid.vector(metric.normalize(function), 1, 0)));
        }
      }
      examples.sort(Comparator.comparing(Example::name)); // Ties go to the first name.
    }

    Explanation.@Nullable Resemblance closest(QuantileVector vector, double radius) {
      List<Integer> candidates = new ArrayList<>();
      index(Math.getExponent(radius) + 1)
          .search(
              grid.embed(vector, 1),
              examples.size(),
              id -> {
                candidates.add(id);
                return examples.size();
              });
      return candidates.stream()
          .sorted()
          .map(examples::get)
          .map(e -> new Explanation.Resemblance(e.name(), grid.distance(vector, e.vector())))
          .filter(found -> found.distance() <= radius)
          .min(Comparator.comparingDouble(Explanation.Resemblance::distance))
          .map(
              found -> new Explanation.Resemblance(found.name(), metric.fromNorm(found.distance())))
          .orElse(null);
    }

    private VectorIndex index(int octave) {
      VectorIndex index = byOctave.get(octave);
      if (index == null) {
        index = new VectorIndex(metric.p(), Math.scalb(1.0, octave), 0.999);
        for (Example example : examples) {
          index.add(grid.embed(example.vector(), 1));
        }
        if (byOctave.size() == INDEXES_KEPT) {
          byOctave.remove(byOctave.keySet().iterator().next());
        }
        byOctave.put(octave, index);
      }
      return index;
    }
  }

  private record Example(String name, QuantileVector vector) {}
}
