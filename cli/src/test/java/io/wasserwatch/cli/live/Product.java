package io.wasserwatch.cli.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The packaged product as a process, on Linux. Closing it is {@code kill -9}. */
final class Product implements AutoCloseable {
  private static final String LISTENING = "0A";

  private final Process process;
  private final Path output;

  Product(Path folder, Map<String, String> environment, String command, List<String> flags)
      throws IOException {
    output = Files.createTempFile(folder, command, ".log");
    List<String> line =
        new ArrayList<>(
            List.of(
                // A build that runs in the background hands down an order to ignore Ctrl-C.
                "env",
                "--default-signal=INT",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx1g",
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                "target/wasserwatch.jar",
                command));
    line.addAll(flags);
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(output.toFile());
    builder
        .environment()
        .put("XDG_STATE_HOME", folder.resolve("state-home").toAbsolutePath().toString());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Standard output and standard error so far. */
  String printed() throws IOException {
    return Files.readString(output, ISO_8859_1);
  }

  void until(Patiently.Check check) throws Exception {
    Patiently.until(
        () -> {
          if (!process.isAlive()) {
            throw new IllegalStateException("the process has ended: " + printed());
          }
          check.run();
        });
  }

  int exit() throws Exception {
    assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("has ended").isTrue();
    return process.exitValue();
  }

  int ctrlC() throws Exception {
    assertThat(new ProcessBuilder("sh", "-c", "kill -INT " + process.pid()).start().waitFor())
        .isZero();
    return exit();
  }

  /** The addresses that the process listens on, in the kernel's hexadecimal. */
  List<String> listening() throws IOException {
    Path proc = Path.of("/proc", Long.toString(process.pid()));
    Set<String> open = new HashSet<>();
    for (File descriptor : proc.resolve("fd").toFile().listFiles()) {
      try {
        open.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      } catch (NoSuchFileException closedMeanwhile) {
        // Then it does not listen.
      }
    }
    List<String> addresses = new ArrayList<>();
    for (Path table : List.of(proc.resolve("net/tcp"), proc.resolve("net/tcp6"))) {
      for (String row : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = row.strip().split("\\s+", -1);
        if (fields[3].equals(LISTENING) && open.contains("socket:[" + fields[9] + "]")) {
          addresses.add(fields[1]);
        }
      }
    }
    return addresses;
  }

  void assertListensOnLoopbackOnly() throws IOException {
    assertThat(listening())
        .isNotEmpty()
        .allMatch(address -> address.matches("(0{16}FFFF0000)?0100007F:.*"));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
