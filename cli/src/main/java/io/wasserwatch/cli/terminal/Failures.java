package io.wasserwatch.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.RunException;
import io.wasserwatch.error.UsageException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Says in one line why a command failed. */
public final class Failures {
  private Failures() {}

  public static String explain(Throwable failure) {
    return foreseen(failure).orElseGet(() -> firstLine(failure) + " (--verbose shows more)");
  }

  /** Logs the stack trace of a failure that one line cannot explain. */
  static void log(Throwable failure) {
    if (!isForeseen(failure)) {
      LoggerFactory.getLogger(Failures.class).error("The command failed", failure);
    }
  }

  public static boolean isForeseen(Throwable failure) {
    return foreseen(failure).isPresent();
  }

  /** Whether a lack of memory is among the causes. */
  public static boolean isOutOfMemory(Throwable failure) {
    return failure instanceof OutOfMemoryError
        || (failure.getCause() != null && isOutOfMemory(failure.getCause()));
  }

  private static Optional<String> foreseen(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RunException || cause instanceof UsageException) {
        return Optional.of(String.valueOf(cause.getMessage()));
      } else if (cause instanceof OutOfMemoryError) {
        return Optional.of(MemoryWatch.advice(Runtime.getRuntime().maxMemory()));
      } else if (cause instanceof FileSystemException file) {
        return Optional.of(file.getFile() + ": " + trouble(file));
      }
    }
    return Optional.empty();
  }

  private static String firstLine(Throwable failure) {
    if (failure.getCause() != null) {
      return firstLine(failure.getCause());
    }
    String message = requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    return message.lines().findFirst().orElse("");
  }

  private static String trouble(FileSystemException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder; check the path";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file stands where a folder is needed";
    } else if ("Is a directory".equals(failure.getReason())) {
      return "this is a folder; name a file";
    }
    return requireNonNullElse(failure.getReason(), "cannot be used");
  }
}
