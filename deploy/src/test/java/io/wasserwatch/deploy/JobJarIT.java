package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobJarIT {
  private static final Path LIB = Cluster.FLINK.resolve("lib");

  @TempDir Path folder;

  @Test
  void itHoldsNoClassThatFlinkProvidesAndNoneOfTheCommands() throws IOException {
    Set<String> bundled = classesIn(Cluster.JOB_JAR);
    assertThat(bundled).contains("org/apache/flink/connector/kafka/sink/KafkaSink.class");
    assertThat(
            bundled.stream().filter(name -> name.matches("(kafka|io/wasserwatch/cli)/.*")).limit(3))
        .isEmpty();
    for (Path jar : flinkJars()) {
      assertThat(classesIn(jar).stream().filter(bundled::contains).limit(3))
          .as("%s", jar)
          .isEmpty();
    }
  }

  @Test
  void withFlinkItHoldsEveryClassThatTheJobNames() throws IOException {
    String flink =
        flinkJars().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    StringWriter missing = new StringWriter();
    PrintWriter out = new PrintWriter(missing, true);
    int exit =
        ToolProvider.findFirst("jdeps")
            .orElseThrow()
            .run(
                out,
                out,
                "--multi-release",
                "17",
                "--missing-deps",
                "-include",
                // The libraries for Parquet and xlsx files stay out of this jar.
                "io\\.wasserwatch\\.(?!format\\.binary\\.).*",
                "-cp",
                flink,
                Cluster.JOB_JAR.toString());
    assertThat(missing.toString()).isEmpty();
    assertThat(exit).isZero();
  }

  @Test
  void itsMainClassNamesAMisspeltOption() throws Exception {
    String main;
    try (JarFile jar = new JarFile(Cluster.JOB_JAR.toFile())) {
      main = jar.getManifest().getMainAttributes().getValue("Main-Class");
    }
    try (Processes processes = new Processes(folder)) {
      Process job =
          processes.java(
              List.of(
                  "-cp", LIB + "/*" + File.pathSeparator + Cluster.JOB_JAR, main, "--windw=1m"));
      assertThat(processes.exitOf(job)).isNotZero();
      assertThat(processes.output(job)).contains("did you mean '--window'");
    }
  }

  private static List<Path> flinkJars() throws IOException {
    try (Stream<Path> jars = Files.list(LIB)) {
      return jars.toList();
    }
  }

  private static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class") && !name.startsWith("META-INF/"))
          .collect(Collectors.toSet());
    }
  }
}
