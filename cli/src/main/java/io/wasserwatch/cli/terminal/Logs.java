package io.wasserwatch.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps Flink's and Kafka's logs off the terminal. It must be called before they log anything. */
final class Logs {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  private Logs() {}

  static void direct(boolean verbose, Path file) throws IOException {
    if (!verbose) {
      // The logger would answer a wrong path with a stack trace, and carry on.
      Files.newOutputStream(file).close();
    }
    System.getProperties()
        .putIfAbsent(PREFIX + "logFile", verbose ? "System.err" : file.toString());
    System.setProperty(PREFIX + "defaultLogLevel", verbose ? "info" : "warn");
    System.setProperty(PREFIX + "showDateTime", "true");
    System.setProperty(PREFIX + "dateTimeFormat", "yyyy-MM-dd HH:mm:ss.SSS");
  }
}
