package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.client.cli.ArtifactFetchOptions;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.kubernetes.operator.api.spec.UpgradeMode;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.state.rocksdb.RocksDBOptions;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ChartTest {
  @TempDir Path root;

  @Test
  void helmFindsNothingToLint() {
    LintResult lint = new Helm(Chart.FOLDER).lint().strict().call();
    assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
  }

  @Test
  void theCommittedManifestsAreTheRenderedExample() throws IOException {
    Path manifests = Chart.FOLDER.resolveSibling("manifests.yaml");
    String rendered = Chart.with().text().strip() + "\n";
    if (Boolean.getBoolean("render")) {
      Files.writeString(manifests, rendered);
    }
    assertThat(manifests).as("run this test with -Drender to write it").hasContent(rendered);
  }

  @Test
  void everyResourceFitsItsDefinition() throws IOException {
    Chart placed =
        Chart.with(
            """
            image: {pullSecrets: [registry]}
            initialSavepoint: s3://my-bucket/savepoint-1
            savepointRedeployNonce: 2
            serviceAccount: {annotations: {role: writer}}
            podAnnotations: {a: b}
            podLabels: {c: d}
            nodeSelector: {disk: ssd}
            tolerations: [{key: flink, operator: Exists}]
            affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: zone}]}}
            alertmanager: {urls: ["http://alertmanager:9093"]}
            """);
    for (Chart chart : List.of(Chart.with(), Chart.secured(), placed)) {
      assertThat(Schemas.violations(chart.the("FlinkDeployment"))).isEmpty();
      assertThat(Schemas.readSpec(chart.spec()).getJob().getUpgradeMode())
          .isEqualTo(UpgradeMode.SAVEPOINT);
      assertThat(Schemas.read(chart.the("ConfigMap"), ConfigMap.class).getData()).isNotEmpty();
      List<String> accounts = new ArrayList<>();
      for (JsonNode account : chart.all("ServiceAccount")) {
        accounts.add(Schemas.read(account, ServiceAccount.class).getMetadata().getName());
      }
      RoleBinding binding = Schemas.read(chart.the("RoleBinding"), RoleBinding.class);
      assertThat(binding.getRoleRef().getName())
          .isEqualTo(Schemas.read(chart.the("Role"), Role.class).getMetadata().getName());
      assertThat(binding.getSubjects().get(0).getName())
          .isEqualTo(chart.spec().get("serviceAccount").asText())
          .isIn(accounts);
      for (JsonNode forwarder : chart.all("Deployment")) {
        var spec = Schemas.read(forwarder, Deployment.class).getSpec();
        assertThat(spec.getTemplate().getMetadata().getLabels())
            .containsAllEntriesOf(spec.getSelector().getMatchLabels());
        assertThat(spec.getTemplate().getSpec().getServiceAccountName()).isIn(accounts);
      }
    }
  }

  @Test
  void thoseChecksNoticeAWrongValueAndAMisspeltField() throws IOException {
    JsonNode deployment = Chart.with().the("FlinkDeployment");
    for (String place : List.of("/job", "/podTemplate/spec/securityContext")) {
      JsonNode spec = deployment.get("spec").deepCopy();
      spec.withObject(place).put("misspelt", true);
      assertThatThrownBy(() -> Schemas.readSpec(spec)).hasMessageContaining("misspelt");
    }
    deployment.withObject("/spec/job").put("upgradeMode", "hopeful");
    assertThat(Schemas.violations(deployment)).singleElement().asString().contains("upgradeMode");
  }

  @Test
  void flinkKnowsEverySettingByItsPresentName() throws Exception {
    Map<String, String> rendered = Chart.with().flinkConfiguration();
    Configuration flink = Configuration.fromMap(rendered);
    // ClusterIT starts the reporter.
    rendered.keySet().removeIf(key -> key.startsWith("metrics.reporter."));
    assertThat(rendered.remove("kubernetes.operator.job.restart.failed")).isEqualTo("true");
    for (Class<?> holder :
        List.of(
            ArtifactFetchOptions.class,
            CheckpointingOptions.class,
            CoreOptions.class,
            HighAvailabilityOptions.class,
            RocksDBConfigurableOptions.class,
            RocksDBOptions.class,
            StateBackendOptions.class,
            TaskManagerOptions.class,
            WebOptions.class)) {
      for (Field field : holder.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option
            && rendered.remove(option.key()) != null) {
          assertThat(flink.get(option)).as(option.key()).isNotNull();
        }
      }
    }
    assertThat(rendered).isEmpty();
  }

  @Test
  void theUsersFlinkSettingsWinAndKeepTheirDigits() throws IOException {
    Chart chart =
        Chart.with(
            "flinkConfiguration: {state.backend.type: hashmap, execution.checkpointing.incremental: false, web.timeout: 6000000}");
    assertThat(chart.flinkConfiguration())
        .containsEntry("state.backend.type", "hashmap")
        .containsEntry("execution.checkpointing.incremental", "false")
        .containsEntry("web.timeout", "6000000");
  }

  @Test
  void everyPodMeetsTheRestrictedStandard() throws IOException {
    Chart chart = Chart.secured();
    for (JsonNode pod : List.of(chart.flinkPod(), chart.forwarderPod())) {
      assertThat(pod.at("/spec/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(pod.at("/spec/securityContext/seccompProfile/type").asText())
          .isEqualTo("RuntimeDefault");
      assertThat(pod.at("/spec/containers/0/securityContext"))
          .isEqualTo(
              Chart.YAML.readTree(
                  "{allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}"));
      for (JsonNode volume : pod.at("/spec/volumes")) {
        assertThat(volume.fieldNames())
            .toIterable()
            .isSubsetOf("name", "configMap", "emptyDir", "secret");
      }
    }
  }

  @Test
  void kafkaReadsTheLoginFromTheMountedSecret() throws IOException {
    Chart chart = Chart.secured();
    Properties client = KafkaOptions.client(settings(chart), Map.of());
    List<String> mounts = chart.flinkPod().findValuesAsText("mountPath");
    assertThat(mounts)
        .contains(
            Path.of(client.getProperty("ssl.truststore.location")).getParent().toString(),
            "/etc/secrets/wasserwatch");
    Files.writeString(
        Files.createDirectories(root.resolve("etc/secrets/wasserwatch"))
            .resolve("sasl.jaas.config"),
        "the login");
    client.replaceAll((key, value) -> value.toString().replace("/etc/", root + "/etc/"));
    assertThat(new AdminClientConfig(client).getPassword("sasl.jaas.config").value())
        .isEqualTo("the login");
  }

  @Test
  void optionsReachTheJobAsTheyWereWritten() throws IOException {
    Settings settings =
        settings(
            Chart.with(
                """
                options:
                  name: "a: {{ .Release.Name }} #\\"b\\""
                  kafka-property: {fetch.max.bytes: 104857600}
                  streams: {"pump-*": {window: 5m}}
                """));
    assertThat(settings.get(KafkaOptions.NAME)).isEqualTo("a: {{ .Release.Name }} #\"b\"");
    assertThat(KafkaOptions.client(settings, Map.of()))
        .containsEntry("fetch.max.bytes", "104857600");
  }

  @Test
  void aChangedOptionChangesThePodSoThatTheOperatorUpgrades() throws IOException {
    assertThat(Chart.with("options: {window: 5m}").flinkPod())
        .isNotEqualTo(Chart.with().flinkPod());
  }

  @Test
  void twoReleasesShareNeitherTransactionsNorTopicsNorStorage() throws IOException {
    Chart north = Chart.named("north");
    assertThat(settings(north).get(KafkaOptions.NAME)).isEqualTo("wasserwatch-north");
    assertThat(KafkaOptions.outputTopics(settings(north)))
        .containsExactly("wasserwatch-north.alerts", "wasserwatch-north.dead-letters");
    assertThat(KafkaOptions.outputTopics(settings(Chart.with("options: {name: south}"))))
        .containsExactly("south.alerts", "south.dead-letters");
    assertThat(KafkaOptions.outputTopics(settings(Chart.with())))
        .containsExactly("wasserwatch.alerts", "wasserwatch.dead-letters");
    assertThat(north.flinkConfiguration())
        .containsEntry("high-availability.storageDir", "s3://my-bucket/flink/wasserwatch-north/ha");
  }

  @Test
  void strimziGetsEveryTopicOfTheJobAsTheJobWouldCreateIt() throws IOException {
    Chart chart =
        Chart.with(
            "{strimzi: {cluster: main}, options: {alerts-topic: Plant_Alerts, scores-topic: scores}}");
    Settings settings = settings(chart);
    Map<String, JsonNode> topics = new HashMap<>();
    chart
        .all("KafkaTopic")
        .forEach(topic -> topics.put(topic.at("/spec/topicName").asText(), topic.get("spec")));

    for (ControlTopic topic : ControlTopic.values()) {
      NewTopic expected = topic.toCreate(settings);
      JsonNode declared = topics.remove(expected.name());
      assertThat(declared.get("partitions").asInt()).isEqualTo(expected.numPartitions());
      assertThat(declared.get("config")).isEqualTo(Chart.YAML.valueToTree(expected.configs()));
    }
    assertThat(topics)
        .containsOnlyKeys(
            "Plant_Alerts",
            KafkaOptions.openAlertsTopic(settings),
            "scores",
            settings.get(KafkaOptions.DEAD_LETTER_TOPIC));
    assertThat(Chart.with("{strimzi: {cluster: main}, options: {control: 'no'}}").all("KafkaTopic"))
        .hasSize(3);
    assertThat(Chart.with().all("KafkaTopic")).isEmpty();
  }

  @Test
  void theCompanionsHaveAnAccountOfTheirOwnAndEveryPodGetsTheJavaOptions() throws IOException {
    Chart chart =
        Chart.with(
            """
            serviceAccount: {annotations: {role: job}, companions: {annotations: {role: reader}}}
            javaOptions: -Da=b
            alertmanager: {urls: ["http://alertmanager:9093"]}
            """);

    assertThat(chart.all("ServiceAccount"))
        .extracting(
            one ->
                one.at("/metadata/name").asText()
                    + " "
                    + one.at("/metadata/annotations/role").asText())
        .containsExactlyInAnyOrder("wasserwatch job", "wasserwatch-companions reader");
    assertThat(chart.forwarderPod().at("/spec/containers/0/env"))
        .isEqualTo(Chart.YAML.readTree("[{name: JAVA_OPTS, value: -Da=b}]"));
    assertThat(chart.flinkConfiguration().get("env.java.opts.all"))
        .contains("--add-opens")
        .endsWith(" -Da=b");
    assertThat(
            Chart.with("serviceAccount: {create: false}")
                .the("Deployment")
                .findValuesAsText("serviceAccountName"))
        .containsExactly("default");
  }

  @Test
  void thePodMonitorFindsTheReportersPort() throws IOException {
    Chart chart = Chart.secured();
    JsonNode monitor = chart.the("PodMonitor").get("spec");
    JsonNode port = chart.flinkPod().at("/spec/containers/0/ports/0");
    assertThat(monitor.at("/selector/matchLabels"))
        .isEqualTo(chart.flinkPod().at("/metadata/labels"));
    assertThat(monitor.at("/podMetricsEndpoints/0/port").asText())
        .isEqualTo(port.get("name").asText());
    assertThat(chart.flinkConfiguration())
        .containsEntry("metrics.reporter.prometheus.port", port.get("containerPort").asText());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          storage: ""                                               | set storage
          storage: /var/flink                                       | storage
          options: {kafka: ""}                                      | set options.kafka
          options: {topic-pattern: a.*}                             | either options.topic or
          options: {parallelism: 4}                                 | move options.parallelism
          options: {until-end: true}                                | remove options.until-end
          flinkConfiguration: {execution.checkpointing.interval: 5} | options.checkpoint-interval
          taskManager: {slot: 4}                                    | slot
          upgradeMode: stateless                                    | upgradeMode
          """)
  void aMistakeInTheValuesIsNamed(String values, String message) {
    assertThatThrownBy(() -> Chart.with(values)).hasMessageContaining(message);
  }

  private Settings settings(Chart chart) throws IOException {
    return settings(chart.mount(chart.flinkPod(), chart.spec().at("/job/args"), root));
  }

  /** What the job makes of its arguments. */
  static Settings settings(List<String> args) {
    CommandSpec command = CommandSpec.create();
    Flags flags = new Flags(command, JobOptions.SECTIONS, JobOptions.SECTIONS);
    new CommandLine(command).parseArgs(args.toArray(String[]::new));
    Settings settings = flags.settings();
    Rules.check(settings);
    return settings;
  }

  @Test
  void theConsoleLeavesLoopbackOnlyWithATokenAndTheNotifierTakesReferences() throws IOException {
    Chart plain = Chart.with();
    assertThat(settings(plain).get(KafkaOptions.CONTROL)).isTrue();
    assertThat(plain.all("Service")).isEmpty();
    assertThat(plain.text()).contains("name: console").doesNotContain("0.0.0.0");
    Chart exposed =
        Chart.with(
            "{console: {tokenSecret: door, url: 'https://example.com/'}, notify: {slack: ['${env:SLACK}'], labels: [team=pumps]}}");
    assertThat(exposed.all("Service")).hasSize(1);
    assertThat(exposed.text())
        .contains(
            "--host=0.0.0.0",
            "WASSERWATCH_CONSOLE_TOKEN",
            "--slack=${env:SLACK}",
            "--console-url=https://example.com/",
            "--label=team=pumps");
    assertThat(Chart.with("options: {control: false}").text()).doesNotContain("name: console");
  }
}
