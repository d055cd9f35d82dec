package io.wasserwatch.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.UsageException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Says in one line why a command failed. */
public final class Failures {
  private Failures() {}

  public static String explain(Throwable failure) {
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof RunException || cause instanceof UsageException) {
        return String.valueOf(cause.getMessage());
      } else if (cause instanceof OutOfMemoryError) {
        return "out of memory; give Java more, as in JAVA_OPTS=-Xmx8g";
      } else if (cause instanceof FileSystemException file) {
        return file.getFile() + ": " + trouble(file);
      }
    }
    String message = requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return message.lines().findFirst().orElse("") + " (--verbose or --log-file shows more)";
  }

  private static String trouble(FileSystemException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder; check the path";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file stands where a folder is needed";
    }
    return requireNonNullElse(failure.getReason(), "cannot be used");
  }
}
