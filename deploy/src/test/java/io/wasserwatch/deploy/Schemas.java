package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.util.List;
import org.apache.flink.kubernetes.operator.api.spec.FlinkDeploymentSpec;

/** What Kubernetes and the operator accept. The operator's API jar knows no Flink after 1.20. */
final class Schemas {
  private static final String CRD = "/META-INF/fabric8/flinkdeployments.flink.apache.org-v1.yml";

  /** The API's classes take any field, and Kubernetes drops a misspelt one. This mapper refuses. */
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return null;
                }

                @Override
                public JsonIgnoreProperties.Value findPropertyIgnoralByName(
                    MapperConfig<?> config, Annotated member) {
                  return JsonIgnoreProperties.Value.empty();
                }
              });

  private Schemas() {}

  /** The operator's CRD, with the version of Flink that later operators take. */
  static JsonNode crd() throws IOException {
    JsonNode crd = Chart.YAML.readTree(Schemas.class.getResourceAsStream(CRD));
    crd.at("/spec/versions/0/schema/openAPIV3Schema")
        .<ArrayNode>withArray("/properties/spec/properties/flinkVersion/enum")
        .add("v2_2");
    return crd;
  }

  /** Where a FlinkDeployment breaks the operator's CRD. */
  static List<String> violations(JsonNode deployment) throws IOException {
    JsonNode crd = crd().get("spec");
    JsonNode version = crd.at("/versions/0");
    assertThat(deployment.get("apiVersion").asText())
        .isEqualTo(crd.get("group").asText() + "/" + version.get("name").asText());

    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_4)
        .getSchema(version.at("/schema/openAPIV3Schema"))
        .validate(deployment)
        .stream()
        .map(Object::toString)
        .toList();
  }

  static FlinkDeploymentSpec readSpec(JsonNode spec) throws IOException {
    return read(
        spec.<ObjectNode>deepCopy().put("flinkVersion", "v1_20"), FlinkDeploymentSpec.class);
  }

  static <T> T read(JsonNode resource, Class<T> type) throws IOException {
    return STRICT.treeToValue(resource, type);
  }
}
