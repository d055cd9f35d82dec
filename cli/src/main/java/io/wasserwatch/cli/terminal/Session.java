package io.wasserwatch.cli.terminal;

import io.wasserwatch.job.option.parser.Settings;
import java.nio.file.Path;

/**
 * What a command runs with.
 *
 * @param json whether results are JSON Lines, not text
 * @param scratch a folder that is deleted when the command ends
 */
public record Session(Terminal terminal, Settings settings, boolean json, Path scratch) {
  public Session with(Settings other) {
    return new Session(terminal, other, json, scratch);
  }
}
