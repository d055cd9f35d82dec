package io.wasserwatch.job.option.parser;

import io.wasserwatch.format.text.Glob;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The values given for options. They are kept as text, so that they travel to a cluster as is. */
public final class Settings implements Serializable {
  /** Every option at its default. */
  public static final Settings DEFAULTS = new Settings(Map.of(), List.of());

  private final Map<String, List<String>> given;
  private final List<Scope> scopes;

  Settings(Map<String, List<String>> given, List<Scope> scopes) {
    this.given = Map.copyOf(given);
    this.scopes = List.copyOf(scopes);
  }

  /** The value of an option that has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  public <T> Optional<T> find(Option<T> option) {
    return text(option).map(option::parse);
  }

  /** The values of a repeatable option. */
  public <T> List<T> all(Option<T> option) {
    return given.getOrDefault(option.key(), List.of()).stream().map(option::parse).toList();
  }

  /** The value as it was written, or the default. */
  public Optional<String> text(Option<?> option) {
    List<String> texts = given.getOrDefault(option.key(), List.of());
    return Optional.ofNullable(texts.isEmpty() ? option.fallback() : texts.get(texts.size() - 1));
  }

  public boolean has(Option<?> option) {
    return given.containsKey(option.key());
  }

  /** These settings with another value for one option. */
  public Settings with(Option<?> option, String... texts) {
    return with(Map.of(option.key(), List.of(texts)));
  }

  Settings with(Map<String, List<String>> more) {
    Map<String, List<String>> all = new HashMap<>(given);
    all.putAll(more);
    return new Settings(all, scopes);
  }

  /**
   * Which of the groups and stream patterns apply to a stream. Streams that agree share settings.
   */
  public BitSet scopesOf(String stream, String group) {
    BitSet found = new BitSet(scopes.size());
    for (int i = 0; i < scopes.size(); i++) {
      Scope scope = scopes.get(i);
      found.set(i, scope.names().matches(scope.name().startsWith("groups: ") ? group : stream));
    }
    return found;
  }

  /** The settings with the chosen groups and patterns applied, later ones over earlier ones. */
  public Settings under(BitSet chosen) {
    Map<String, List<String>> all = new HashMap<>(given);
    chosen.stream().forEach(i -> all.putAll(scopes.get(i).given()));
    return new Settings(all, List.of());
  }

  /** What is given for the whole job, and then for each of the chosen groups and patterns. */
  public List<Settings> layers(BitSet chosen) {
    Stream<Settings> scoped = chosen.stream().mapToObj(i -> DEFAULTS.with(scopes.get(i).given()));
    return Stream.concat(Stream.of(this), scoped).toList();
  }

  /** The groups and patterns, in the order of {@link #scopesOf}. */
  public List<String> scopeNames() {
    return scopes.stream().map(Scope::name).toList();
  }

  /** These settings, and those of each group and each pattern alone. */
  public List<Settings> variants() {
    return Stream.concat(Stream.of(this), scopes.stream().map(one -> with(one.given()))).toList();
  }

  /**
   * One option's values.
   *
   * @param scope empty for the whole job, or {@code groups: PATTERN} or {@code streams: PATTERN}
   */
  public record Entry(String scope, String key, List<String> values) {
    @Override
    public String toString() {
      return (scope.isEmpty() ? "" : scope + ": ") + key + ": " + String.join(" ", values);
    }
  }

  /** All that was given, in the order in which it applies. */
  public List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    new TreeMap<>(given).forEach((key, values) -> entries.add(new Entry("", key, values)));
    for (Scope scope : scopes) {
      new TreeMap<>(scope.given)
          .forEach((key, all) -> entries.add(new Entry(scope.name(), key, all)));
    }
    return entries;
  }

  /** The settings that have these {@link #entries}. */
  public static Settings of(List<Entry> entries) {
    Map<String, List<String>> given = new HashMap<>();
    List<Scope> scopes = new ArrayList<>();
    String scope = "";
    for (Entry entry : entries) {
      if (!entry.scope().isEmpty() && !entry.scope().equals(scope)) {
        scope = entry.scope();
        scopes.add(new Scope(scope, new HashMap<>()));
      }
      (entry.scope().isEmpty() ? given : scopes.get(scopes.size() - 1).given())
          .put(entry.key(), entry.values());
    }
    return new Settings(given, scopes);
  }

  /** Values that hold for some groups or streams alone, under the name of {@link Entry#scope}. */
  record Scope(String name, Glob names, Map<String, List<String>> given) implements Serializable {
    Scope(String name, Map<String, List<String>> given) {
      this(name, new Glob(name.split(": ", 2)[1]), given);
    }
  }
}
