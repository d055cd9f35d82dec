package io.wasserwatch.cli.local;

import io.wasserwatch.error.RunException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Names local folders to Flink, whose settings are text that it does not always take as it is. */
public final class FlinkPaths {
  private FlinkPaths() {}

  /** Like a URI, but with no escapes: Flink would take a "%20" for three characters of a name. */
  public static String address(Path folder) {
    return new org.apache.flink.core.fs.Path(folder.toUri()).toString();
  }

  /** Refuses a folder for which Flink would write to another. */
  static void requireAddressable(Path folder) {
    if (folder.toUri().getPath().contains("\\")) {
      throw new RunException(
          "Flink cannot keep state in " + folder + "; choose a path without a backslash");
    }
  }

  /** The folder, or a link to it if Flink would split its path into a list of working folders. */
  static Path asOneOfAList(Path folder, Path scratch) throws IOException {
    String path = folder.toString();
    return path.contains(",") || path.contains(File.pathSeparator)
        ? Files.createSymbolicLink(
            Files.createTempDirectory(scratch, "link").resolve("folder"), folder)
        : folder;
  }
}
