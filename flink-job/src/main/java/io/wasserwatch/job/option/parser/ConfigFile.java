package io.wasserwatch.job.option.parser;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Reads the YAML file of options. A key that is not known is refused, with the nearest one. */
public record ConfigFile(YamlFile file, List<Section> sections) {
  private static final String GROUPS = "groups";
  private static final String STREAMS = "streams";

  public static Settings read(Path path, List<Section> sections) {
    return new ConfigFile(new YamlFile(path), sections).read();
  }

  private Settings read() {
    Map<String, Node> top = file.entries(file.root(), "the file");
    List<Settings.Scope> scopes = new ArrayList<>();
    for (String kind : List.of(GROUPS, STREAMS)) {
      for (Map.Entry<String, Node> scope : file.entries(top.remove(kind), kind).entrySet()) {
        Map<String, List<String>> given =
            values(file.entries(scope.getValue(), scope.getKey()), true);
        scopes.add(new Settings.Scope(kind + ": " + scope.getKey(), given));
      }
    }
    return new Settings(values(top, false), scopes);
  }

  private Map<String, List<String>> values(Map<String, Node> entries, boolean perStream) {
    Map<String, List<String>> given = new HashMap<>();
    for (Map.Entry<String, Node> entry : entries.entrySet()) {
      Option<?> option = optionFor(entry.getKey(), perStream);
      List<String> texts = texts(entry.getValue(), option);
      try {
        texts.forEach(option::parse);
      } catch (UsageException wrong) {
        throw file.refusal(requireNonNull(wrong.getMessage()).substring("--".length()));
      }
      given.put(option.key(), texts);
    }
    return given;
  }

  /** A list is the values of a repeatable option, or the parts of a value with commas. */
  private List<String> texts(Node value, Option<?> option) {
    String key = option.key();
    if (value instanceof MappingNode && option.repeatable()) {
      return file.entries(value, key).entrySet().stream()
          .map(pair -> pair.getKey() + "=" + file.text(pair.getValue(), key))
          .toList();
    }
    List<Node> items = value instanceof SequenceNode list ? list.getValue() : List.of(value);
    List<String> texts = items.stream().map(item -> file.text(item, key)).toList();
    return option.repeatable() ? texts : List.of(String.join(",", texts));
  }

  private Option<?> optionFor(String key, boolean perStream) {
    List<String> known = new ArrayList<>(List.of(GROUPS, STREAMS));
    for (Section section : sections) {
      for (Option<?> option : section.options()) {
        if (option.key().equals(key) && perStream && !section.isPerStream()) {
          throw file.refusal(key + " holds for the whole job: move it to the top level");
        } else if (option.key().equals(key)) {
          return option;
        }
        known.add(option.key());
      }
    }
    throw file.refusal("unknown key '" + key + "'; did you mean '" + nearest(key, known) + "'?");
  }

  static String nearest(String wrong, Collection<String> known) {
    String lower = wrong.toLowerCase(Locale.ROOT);
    return Collections.min(
        known,
        Comparator.comparingInt(
            name -> LevenshteinDistance.getDefaultInstance().apply(lower, name)));
  }
}
