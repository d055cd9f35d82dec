package io.wasserwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** The processes of one test, which end with it. */
final class Processes implements AutoCloseable {
  /** Far more than anything takes, so that only a hang fails on a busy machine. */
  private static final Duration TIMEOUT = Duration.ofMinutes(8);

  private final Path folder;
  private final Map<String, String> environment;
  private final Map<Process, Path> logs = new LinkedHashMap<>();
  private final Set<Process> serving = new HashSet<>();

  Processes(Path folder) {
    this(folder, Map.of());
  }

  Processes(Path folder, Map<String, String> environment) {
    this.folder = folder;
    this.environment = environment;
  }

  /** The first of the programs that is on the PATH. Without any, the test is skipped. */
  static String installed(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                    .map(bin -> Path.of(bin, name)))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst()
        .orElseGet(() -> abort(names[0] + " is not on the PATH; .ci/run shows how to install it"));
  }

  /** Starts a JVM that is tuned for a short life. */
  Process java(List<String> args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + folder));
    command.addAll(args);
    return start(command);
  }

  /** Starts the packaged command line. */
  Process wasserwatch(List<String> args) throws IOException {
    String jar = Path.of("../cli/target/wasserwatch.jar").toAbsolutePath().toString();
    return java(Stream.concat(Stream.of("-jar", jar), args.stream()).toList());
  }

  /** Starts a process that must not end by itself. */
  Process start(List<String> command) throws IOException {
    Path log = Files.createTempFile(folder, "process", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    logs.put(process, log);
    serving.add(process);
    return process;
  }

  /** Runs a command that must succeed, and returns what it printed. */
  String run(Object... command) throws Exception {
    Process process = start(Stream.of(command).map(String::valueOf).toList());
    assertThat(exitOf(process)).as(output(process)).isZero();
    return output(process);
  }

  int exitOf(Process process) throws Exception {
    serving.remove(process);
    await("a process to end", () -> !process.isAlive());
    return process.exitValue();
  }

  /** SIGKILL. */
  void kill(Process process) throws Exception {
    exitOf(process.destroyForcibly());
  }

  /** SIGTERM. Returns the exit code. */
  int stop(Process process) throws Exception {
    process.destroy();
    return exitOf(process);
  }

  String output(Process process) throws IOException {
    return new String(Files.readAllBytes(logs.get(process)), UTF_8);
  }

  /** Waits for a condition, and fails with the logs if a process dies or patience ends first. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!condition.call()) {
      if (Instant.now().isAfter(deadline) || !serving.stream().allMatch(Process::isAlive)) {
        StringBuilder report = new StringBuilder("waited in vain for " + what);
        for (Process process : logs.keySet()) {
          String log = output(process);
          report.append(
              "\n--- " + process + "\n" + log.substring(Math.max(0, log.length() - 8_000)));
        }
        throw new AssertionError(report.toString());
      }
      Thread.sleep(50);
    }
  }

  @Override
  public void close() {
    logs.keySet().forEach(process -> process.destroyForcibly().onExit().join());
  }
}
