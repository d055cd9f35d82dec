package io.wasserwatch.job.option.parser;

import io.wasserwatch.error.UsageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * A YAML file whose values are taken as they are written. Read by YAML's types, the topic {@code
 * 2024_01} would be 202401, and the column {@code 010} would be 8.
 */
record YamlFile(Path path) {
  /** Null if the file is empty. */
  @Nullable Node root() {
    LoaderOptions options = new LoaderOptions();
    // Aliases are never expanded here, so many do no harm.
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    try {
      return new Yaml(options).compose(new StringReader(content()));
    } catch (MarkedYAMLException broken) {
      // The parser's own message quotes the line, which may hold a password.
      String problem = broken.getProblem().lines().findFirst().orElse("");
      boolean alias =
          problem.contains("alias") || String.valueOf(broken.getContext()).contains("alias");
      throw refusal(
          "not YAML near line "
              + (broken.getProblemMark().getLine() + 1)
              + ": "
              + (alias ? "put quotes around a name or a value that begins with *" : problem));
    } catch (YAMLException broken) {
      throw refusal(
          "not YAML: " + String.valueOf(broken.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private String content() {
    StringWriter all = new StringWriter();
    // The reader follows a byte-order mark, which editors on Windows write.
    try (Reader text = new UnicodeReader(new ByteArrayInputStream(Files.readAllBytes(path)))) {
      text.transferTo(all);
    } catch (CharacterCodingException legacy) {
      throw refusal("not UTF-8; save it as UTF-8");
    } catch (IOException unreadable) {
      throw refusal(Files.exists(path) ? "cannot be read" : "no such file");
    }
    // Text pasted from a web page has no-break spaces, which YAML does not take for spaces.
    return all.toString().replace('\u00A0', ' ');
  }

  /** A mapping's entries in their order; none where nothing is written. */
  Map<String, Node> entries(@Nullable Node node, String what) {
    Map<String, Node> entries = new LinkedHashMap<>();
    if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        if (!(entry.getKeyNode() instanceof ScalarNode key)) {
          throw noMapping(what);
        } else if (entries.put(key.getValue(), entry.getValueNode()) != null) {
          int line = key.getStartMark().getLine() + 1;
          throw refusal("'" + key.getValue() + "' comes again in line " + line + "; keep one");
        }
      }
    } else if (node != null && !node.getTag().equals(Tag.NULL)) {
      throw noMapping(what);
    }
    return entries;
  }

  String text(Node node, String what) {
    if (node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL)) {
      return scalar.getValue();
    }
    throw refusal(what + " needs a plain value");
  }

  private UsageException noMapping(String what) {
    return refusal(what + " must hold lines of the form 'key: value'");
  }

  UsageException refusal(String cause) {
    return new UsageException(path + ": " + cause);
  }
}
