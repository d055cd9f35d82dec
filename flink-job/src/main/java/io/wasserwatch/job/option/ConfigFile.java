package io.wasserwatch.job.option;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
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
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads the YAML file of options. A key that is not known is refused, with the nearest one. */
final class ConfigFile {
  private static final String GROUPS = "groups";
  private static final String STREAMS = "streams";

  private final Path path;
  private final List<Section> sections;

  private ConfigFile(Path path, List<Section> sections) {
    this.path = path;
    this.sections = sections;
  }

  static Settings read(Path path, List<Section> sections) {
    return new ConfigFile(path, sections).read();
  }

  private Settings read() {
    ObjectNode top = mapping(parse(), "the file");
    List<Settings.Scope> scopes = new ArrayList<>();
    for (String kind : List.of(GROUPS, STREAMS)) {
      for (Map.Entry<String, JsonNode> entry : mapping(top.path(kind), kind).properties()) {
        Map<String, List<String>> given = values(mapping(entry.getValue(), entry.getKey()), true);
        scopes.add(new Settings.Scope(kind.equals(GROUPS), new Glob(entry.getKey()), given));
      }
      top.remove(kind);
    }
    return new Settings(values(top, false), scopes);
  }

  private JsonNode parse() {
    try {
      // The reader follows a byte-order mark, which editors on Windows write.
      UnicodeReader text = new UnicodeReader(new ByteArrayInputStream(Files.readAllBytes(path)));
      StringWriter all = new StringWriter();
      text.transferTo(all);
      // Text pasted from a web page has no-break spaces, which YAML does not take for spaces.
      String pasted = all.toString().replace('\u00A0', ' ');
      return YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build()
          .readTree(pasted);
    } catch (CharacterCodingException legacy) {
      throw refusal("not UTF-8; save it as UTF-8");
    } catch (JsonProcessingException broken) {
      // The parser's own message quotes the line, which may hold a password.
      String cause =
          broken.getCause() instanceof MarkedYAMLException yaml
              ? yaml.getProblem()
              : broken.getOriginalMessage();
      int line = broken.getLocation() == null ? 1 : broken.getLocation().getLineNr();
      throw refusal("not YAML near line " + line + ": " + cause.lines().findFirst().orElse(""));
    } catch (IOException unreadable) {
      throw refusal(Files.exists(path) ? "cannot be read" : "no such file");
    }
  }

  private ObjectNode mapping(JsonNode node, String what) {
    if (node instanceof ObjectNode mapping) {
      return mapping;
    }
    if (node.isMissingNode() || node.isNull()) {
      return JsonNodeFactory.instance.objectNode();
    }
    throw refusal(what + " must hold lines of the form 'key: value'");
  }

  private Map<String, List<String>> values(ObjectNode mapping, boolean perStream) {
    Map<String, List<String>> given = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : mapping.properties()) {
      Option<?> option = optionFor(entry.getKey(), perStream);
      List<String> texts = texts(entry.getValue(), option);
      try {
        texts.forEach(option::parse);
      } catch (UsageException wrong) {
        throw refusal(requireNonNull(wrong.getMessage()).substring("--".length()));
      }
      given.put(option.key(), texts);
    }
    return given;
  }

  /** A list is the values of a repeatable option, or the parts of a value with commas. */
  private List<String> texts(JsonNode value, Option<?> option) {
    if (value.isObject() && option.repeatable()) {
      return value
          .propertyStream()
          .map(e -> e.getKey() + "=" + scalar(e.getValue(), option))
          .toList();
    }
    if (!value.isArray()) {
      return List.of(scalar(value, option));
    }
    List<String> texts = value.valueStream().map(item -> scalar(item, option)).toList();
    return option.repeatable() ? texts : List.of(String.join(",", texts));
  }

  private String scalar(JsonNode value, Option<?> option) {
    if (!value.isValueNode() || value.isNull()) {
      throw refusal(option.key() + " needs a plain value");
    }
    return value.asText();
  }

  private Option<?> optionFor(String key, boolean perStream) {
    List<String> known = new ArrayList<>(List.of(GROUPS, STREAMS));
    for (Section section : sections) {
      for (Option<?> option : section.options()) {
        if (option.key().equals(key) && perStream && !section.isPerStream()) {
          throw refusal(key + " holds for the whole job: move it to the top level");
        } else if (option.key().equals(key)) {
          return option;
        }
        known.add(option.key());
      }
    }
    throw refusal("unknown key '" + key + "'; did you mean '" + nearest(key, known) + "'?");
  }

  static String nearest(String wrong, Collection<String> known) {
    String lower = wrong.toLowerCase(Locale.ROOT);
    return Collections.min(
        known,
        Comparator.comparingInt(
            name -> LevenshteinDistance.getDefaultInstance().apply(lower, name)));
  }

  private UsageException refusal(String cause) {
    return new UsageException(path + ": " + cause);
  }
}
