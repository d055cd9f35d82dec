package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.LocalBroker;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;

/**
 * The chart's FlinkDeployment as processes on loopback, in application mode. They have Flink's own
 * jars on the class path and the job jar in {@code usrlib} and {@code lib}, as in the image.
 */
final class Cluster {
  static final Path JOB_JAR = Path.of("target/wasserwatch-job.jar").toAbsolutePath();
  static final Path FLINK = Path.of("flink-lib/target").toAbsolutePath();
  static final Map<String, String> ENVIRONMENT =
      Map.of("FLINK_PLUGINS_DIR", FLINK.resolve("plugins").toString());

  private final Web rest = Web.onAFreePort();
  private final Chart chart;
  private final Path home;
  private final Processes processes;
  private final Map<String, String> flink;

  Cluster(Chart chart, Path home, Processes processes, Map<String, String> overrides)
      throws IOException {
    this.chart = chart;
    this.home = home;
    this.processes = processes;
    JsonNode spec = chart.spec();
    flink = chart.flinkConfiguration();
    // What the operator derives from the spec.
    flink.put("parallelism.default", spec.at("/job/parallelism").asText());
    flink.put("taskmanager.memory.process.size", spec.at("/taskManager/resource/memory").asText());
    flink.put("taskmanager.cpu.cores", spec.at("/taskManager/resource/cpu").asText());
    flink.put("execution.shutdown-on-application-finish", "false");
    // What must differ without Kubernetes.
    flink.put("high-availability.type", "NONE");
    flink.put("user.artifacts.base-dir", home.resolve("artifacts").toString());
    Stream.of(
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host",
            "rest.address",
            "rest.bind-address")
        .forEach(key -> flink.put(key, "127.0.0.1"));
    flink.put("jobmanager.rpc.port", Integer.toString(LocalBroker.free(0)));
    flink.put("rest.port", Integer.toString(rest.port()));
    // A dead TaskManager shows by refused heartbeats, so a slow one needs no short timeout.
    flink.put("heartbeat.interval", "500ms");
    flink.put("pekko.ask.timeout", "60s");
    flink.put("restart-strategy.type", "exponential-delay");
    flink.put("restart-strategy.exponential-delay.max-backoff", "1s");
    flink.putAll(overrides);
    Chart.YAML.writeValue(home.resolve("config.yaml").toFile(), flink);
    Path jar = Path.of(URI.create(spec.at("/job/jarURI").asText()).getPath());
    Path inHome = home.resolve(Path.of("/opt/flink").relativize(jar));
    Files.createDirectories(inHome.getParent());
    Files.copy(JOB_JAR, inHome);
    Files.createSymbolicLink(
        Files.createDirectories(home.resolve("lib")).resolve(inHome.getFileName()), inHome);
  }

  void startJobManager() throws IOException {
    JsonNode job = chart.spec().get("job");
    List<String> args =
        new ArrayList<>(List.of("--job-classname", job.get("entryClass").asText(), "--"));
    args.addAll(chart.mount(chart.flinkPod(), job.get("args"), home));
    start("org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint", args);
  }

  Process startTaskManager() throws IOException {
    // Flink's start script spells out the parts of the memory in the same way.
    String memory =
        TaskExecutorProcessUtils.generateDynamicConfigsStr(
            TaskExecutorProcessUtils.processSpecFromConfig(Configuration.fromMap(flink)));
    return start(
        "org.apache.flink.runtime.taskexecutor.TaskManagerRunner", List.of(memory.split(" ")));
  }

  private Process start(String main, List<String> args) throws IOException {
    List<String> command = new ArrayList<>(List.of(flink.get("env.java.opts.all").split(" ")));
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    // Flink's start script puts its own jar last.
    String path = home.resolve("lib") + "/*" + File.pathSeparator + FLINK.resolve("lib") + "/*";
    command.addAll(List.of("-Xmx512m", "-cp", path, main, "--configDir", home.toString()));
    command.addAll(args);
    return processes.java(command);
  }

  /** A page of Flink's REST API below the job's own. */
  JsonNode job(String path) throws InterruptedException {
    return rest.get(jobPath() + path);
  }

  /** Stops the job as the operator does for an upgrade, and returns the savepoint. */
  URI stopWithSavepoint() throws Exception {
    String request =
        "/savepoints/" + rest.post(jobPath() + "/stop", "{}").get("request-id").asText();
    processes.await("the savepoint", () -> job(request).hasNonNull("operation"));
    JsonNode operation = job(request).get("operation");
    assertThat(operation.has("location")).as("%s", operation).isTrue();
    return URI.create(operation.get("location").asText());
  }

  private String jobPath() throws InterruptedException {
    return "/jobs/" + rest.get("/jobs").at("/jobs/0/id").asText();
  }
}
