package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chart on a real API server. No operator or node runs it. */
class KubernetesIT {
  private static final String JOB = "flinkdeployment/wasserwatch";

  @TempDir Path folder;

  @Test
  void theChartInstallsAndUpgradesAndAMisspeltOptionChangesNothing() throws Exception {
    try (Processes processes = new Processes(folder, Map.of("HOME", folder.toString()))) {
      ApiServer cluster = new ApiServer(folder, processes);
      Path examples = Chart.FOLDER.toAbsolutePath().getParent();
      Process install =
          cluster.helm(
              "install",
              "--values=" + examples.resolve("example-values.yaml"),
              "--values=" + examples.resolve("secured-values.yaml"),
              // The server lacks the definitions of these two.
              "--set=strimzi.cluster=,podMonitor.enabled=false",
              "--set=console.tokenSecret=door,notify.webhooks={http://hook},javaOptions=-Da=b");
      assertThat(processes.exitOf(install)).as(processes.output(install)).isZero();
      JsonNode installed = cluster.get(JOB);

      // The namespace admits only restricted pods, and only those whose account exists.
      List<JsonNode> pods = new ArrayList<>(cluster.get("deployments").findValues("template"));
      ObjectNode flink = installed.at("/spec/podTemplate").deepCopy();
      flink.withObject("/spec").set("serviceAccountName", installed.at("/spec/serviceAccount"));
      flink.withObject("/spec/containers/0").set("image", installed.at("/spec/image"));
      pods.add(flink);
      assertThat(pods).hasSize(4);
      for (JsonNode template : pods) {
        ObjectNode pod = template.<ObjectNode>deepCopy().put("apiVersion", "v1").put("kind", "Pod");
        pod.withObject("/metadata").put("generateName", "pod-");
        assertThat(cluster.create(pod)).contains("created");
      }
      String account = "--as=system:serviceaccount:plant:wasserwatch";
      assertThat(cluster.kubectl("auth", "can-i", "--list", account))
          .contains("pods", "configmaps");
      assertThat(cluster.kubectl("auth", "can-i", "--list", account + "-companions"))
          .doesNotContain("pods", "configmaps");

      Process good = cluster.helm("upgrade", "--reuse-values", "--set=options.window=5m");
      assertThat(processes.exitOf(good)).as(processes.output(good)).isZero();
      assertThat(cluster.get(JOB).at("/metadata/generation").asInt()).isEqualTo(2);
      assertThat(cluster.get("configmap/wasserwatch-options").at("/data/options.yaml").asText())
          .contains("window: 5m");

      String everything = "flinkdeployments,deployments,configmaps,secrets";
      JsonNode before = cluster.get(everything);
      Process misspelt = cluster.helm("upgrade", "--reuse-values", "--set=options.windw=1m");
      assertThat(processes.exitOf(misspelt)).isNotZero();
      assertThat(processes.output(misspelt)).contains("windw");
      assertThat(cluster.get(everything)).isEqualTo(before);
    }
  }
}
