package io.wasserwatch.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;

/** Where a live job keeps its state if {@code --state-dir} does not say. */
public final class StateHome {
  private static final int LONGEST_NAME = 100;

  private StateHome() {}

  /** The folder for a job's name on a Kafka cluster, by whichever address that is reached. */
  public static Path folderFor(Map<String, String> environment, String cluster, String job) {
    // The XDG specification says to ignore a path that is empty or relative.
    Path root = Path.of(environment.getOrDefault("XDG_STATE_HOME", ""));
    if (!root.isAbsolute()) {
      Path home = Path.of(environment.getOrDefault("HOME", ""));
      root =
          (home.isAbsolute() ? home : Path.of(System.getProperty("user.home")))
              .resolve(".local/state");
    }
    return root.resolve("wasserwatch").resolve(fileName(cluster)).resolve(fileName(job));
  }

  /** The text itself if it is a plain name, and else its plain part with a hash of the whole. */
  private static String fileName(String text) {
    String plain = text.replaceAll("^\\.|[^\\w.-]", "_");
    plain = plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
    return plain.equals(text) ? text : plain + "~" + UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }
}
