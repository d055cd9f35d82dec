package io.wasserwatch.cli.terminal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that goes when the command ends, also by a signal. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final Thread atExit;

  Scratch() throws IOException {
    Path made = Files.createTempDirectory("wasserwatch-");
    folder = made;
    atExit = new Thread(() -> delete(made));
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  Path folder() {
    return folder;
  }

  @Override
  public void close() {
    delete(folder);
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      // The hook is running, and finds nothing left.
    }
  }

  /** Deletes a folder as far as it can, even while other threads delete in it too. */
  public static void delete(Path path) {
    File[] inside = Files.isSymbolicLink(path) ? null : path.toFile().listFiles();
    for (File file : inside == null ? new File[0] : inside) {
      delete(file.toPath());
    }
    path.toFile().delete();
  }
}
