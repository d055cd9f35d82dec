package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What Helm renders from the chart. */
record Chart(String text) {
  static final Path FOLDER = Path.of("../k8s/wasserwatch");
  static final YAMLMapper YAML = new YAMLMapper();

  /** The release {@code wasserwatch} with the example's values, and over them each given text. */
  static Chart with(String... values) throws IOException {
    return named("wasserwatch", values);
  }

  static Chart named(String release, String... values) throws IOException {
    TemplateCommand helm =
        new Helm(FOLDER)
            .template()
            .withName(release)
            .withValuesFile(FOLDER.resolveSibling("example-values.yaml"));
    List<Path> files = new ArrayList<>();
    try {
      for (String text : values) {
        Path file = Files.writeString(Files.createTempFile("values", ".yaml"), text);
        files.add(file);
        helm.withValuesFile(file);
      }
      return new Chart(helm.call());
    } finally {
      files.forEach(file -> file.toFile().delete());
    }
  }

  /** With every optional part. */
  static Chart secured() throws IOException {
    return with(Files.readString(FOLDER.resolveSibling("secured-values.yaml")));
  }

  List<JsonNode> all(String kind) throws IOException {
    List<JsonNode> all = YAML.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
    return all.stream().filter(resource -> resource.path("kind").asText().equals(kind)).toList();
  }

  JsonNode the(String kind) throws IOException {
    List<JsonNode> found = all(kind);
    assertThat(found).as(kind).hasSize(1);
    return found.get(0);
  }

  /** The FlinkDeployment's spec. */
  JsonNode spec() throws IOException {
    return the("FlinkDeployment").get("spec");
  }

  JsonNode flinkPod() throws IOException {
    return spec().get("podTemplate");
  }

  JsonNode forwarderPod() throws IOException {
    return all("Deployment").stream()
        .filter(one -> one.at("/metadata/name").asText().endsWith("-forwarder"))
        .findAny()
        .orElseThrow()
        .at("/spec/template");
  }

  Map<String, String> flinkConfiguration() throws IOException {
    Map<String, String> flink = new TreeMap<>();
    spec()
        .get("flinkConfiguration")
        .forEachEntry((key, value) -> flink.put(key, value.textValue()));
    return flink;
  }

  /** Mounts a pod's ConfigMaps under a folder, and returns the arguments with paths to match. */
  List<String> mount(JsonNode pod, JsonNode args, Path root) throws IOException {
    JsonNode configMap = the("ConfigMap");
    for (JsonNode volume : pod.at("/spec/volumes")) {
      for (JsonNode mount : pod.at("/spec/containers/0/volumeMounts")) {
        if (mount.get("name").equals(volume.get("name"))
            && volume.at("/configMap/name").equals(configMap.at("/metadata/name"))) {
          Path folder = Files.createDirectories(Path.of(root + mount.get("mountPath").asText()));
          for (Map.Entry<String, JsonNode> file : configMap.get("data").properties()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue().asText());
          }
        }
      }
    }
    return args.valueStream().map(arg -> arg.asText().replace("/etc/", root + "/etc/")).toList();
  }
}
