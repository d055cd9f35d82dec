package io.wasserwatch.cli.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeadLettersTest {
  @Test
  void aLiveRunWarnsOfTheFirstThreeOnceEach(@TempDir Path scratch) throws IOException {
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), Writer.nullWriter(), err);
    try (DeadLetters letters =
        new DeadLetters(new Session(terminal, Settings.DEFAULTS, true, scratch))) {
      for (int offset = 0; offset < 5; offset++) {
        letters.add(
            new DeadLetter(DeadLetter.Cause.SYNTAX, "broken", "offset " + offset, new byte[0]));
        letters.warnOfNew();
      }
    }
    assertThat(err.toString().lines())
        .containsExactly(
            "warning: cannot use offset 0: broken",
            "warning: cannot use offset 1: broken",
            "warning: cannot use offset 2: broken");
  }
}
