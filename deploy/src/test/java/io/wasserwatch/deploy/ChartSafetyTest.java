package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ChartSafetyTest {
  @Test
  void flinksPortsAreOpenToItsOwnPodsAndTheRestPortToTheOperator() throws IOException {
    Chart chart = Chart.with();
    JsonNode own = chart.flinkPod().at("/metadata/labels");
    JsonNode policy = chart.the("NetworkPolicy");

    assertThat(Schemas.read(policy, NetworkPolicy.class).getSpec().getPolicyTypes())
        .containsExactly("Ingress");
    assertThat(policy.at("/spec/podSelector/matchLabels")).isEqualTo(own);
    assertThat(policy.at("/spec/ingress"))
        .isEqualTo(
            Chart.YAML.readTree(
                """
        - from: [{podSelector: {matchLabels: %s}}]
        - from:
            - podSelector: {matchLabels: {app.kubernetes.io/name: flink-kubernetes-operator}}
              namespaceSelector: {}
          ports: [{port: 8081}]
        - ports: [{port: metrics}]
        """
                    .formatted(own)));
  }

  @Test
  void thePolicyFollowsTheValues() throws IOException {
    JsonNode rules =
        Chart.with(
                """
        flinkConfiguration: {rest.port: 9000}
        networkPolicy:
          operatorNamespace: operators
          restFrom: [{ipBlock: {cidr: 10.1.0.0/16}}]
          metricsFrom: [{podSelector: {}}]
        """)
            .the("NetworkPolicy")
            .at("/spec/ingress");

    assertThat(rules.at("/1/from/0/namespaceSelector/matchLabels"))
        .singleElement()
        .hasToString("\"operators\"");
    assertThat(rules.at("/1/from/1/ipBlock/cidr").asText()).isEqualTo("10.1.0.0/16");
    assertThat(rules.at("/1/ports/0/port").asInt()).isEqualTo(9000);
    assertThat(rules.at("/2/from")).hasSize(1);
    assertThat(Chart.with("networkPolicy: {enabled: false}").all("NetworkPolicy")).isEmpty();
    assertThat(Chart.with("networkPolicy: null").all("NetworkPolicy")).hasSize(1);
  }
}
