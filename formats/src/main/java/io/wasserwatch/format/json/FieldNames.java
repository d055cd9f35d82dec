package io.wasserwatch.format.json;

import io.wasserwatch.format.text.Quality;
import io.wasserwatch.format.text.Vocabulary;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remembers what fields' names suggest, since the same few come in every record. */
final class FieldNames {
  private static final int MOST = 10_000;
  private static final int LONGEST = 200;

  private final Map<String, Meaning> known = new HashMap<>();

  Meaning of(String name) {
    Meaning meaning = known.get(name);
    if (meaning == null) {
      boolean counts = Vocabulary.namesIdentifier(name) || Vocabulary.namesRowNumber(name);
      meaning =
          new Meaning(
              Vocabulary.timeRank(name),
              Vocabulary.namesSource(name),
              Vocabulary.namesQuantity(name),
              Vocabulary.namesValue(name),
              counts,
              Vocabulary.mayNameTime(name),
              Quality.subjectOf(name));
      if (known.size() < MOST && name.length() <= LONGEST) {
        known.put(name, meaning);
      }
    }
    return meaning;
  }

  /** The answers of {@link Vocabulary}. */
  record Meaning(
      int timeRank,
      boolean source,
      boolean quantity,
      boolean value,
      boolean identifier,
      boolean mayBeTime,
      @Nullable String qualityOf) {}
}
