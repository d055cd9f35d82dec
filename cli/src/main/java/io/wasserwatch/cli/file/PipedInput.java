package io.wasserwatch.cli.file;

import io.wasserwatch.cli.terminal.Session;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard input and pipes. They are copied to files, since an input is read more than once. */
final class PipedInput {
  private PipedInput() {}

  /** A copy if the path is {@code -} or a pipe, and else the path itself. */
  static Path asFile(Path path, Session session) throws IOException {
    boolean isStdin = path.toString().equals("-");
    if (!isStdin && (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path))) {
      return path;
    }
    // The name becomes part of streams' names, and so must be the same in every run.
    Path copy =
        Files.createDirectories(folder(session))
            .resolve(isStdin ? "stdin" : path.getFileName().toString());
    while (Files.exists(copy)) {
      copy = copy.resolveSibling("_" + copy.getFileName());
    }
    try (InputStream in = isStdin ? session.terminal().in() : Files.newInputStream(path)) {
      Files.copy(in, copy);
    }
    return copy;
  }

  /** The text with each copy called by its bare name: its folder means nothing to the user. */
  static String named(String text, Session session) {
    return text.replace(folder(session) + File.separator, "");
  }

  private static Path folder(Session session) {
    return session.scratch().resolve("piped");
  }
}
