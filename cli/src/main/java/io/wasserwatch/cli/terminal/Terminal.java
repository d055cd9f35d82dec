package io.wasserwatch.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Standard output for results, and standard error for everything else. */
public final class Terminal {
  static final String ERASE_LINE = "\r\033[K";

  /** A status that wrapped could not be erased, so a narrow screen cuts it off instead. */
  private static final String UNWRAPPED = "\033[?7l%s\033[?7h";

  /** Control characters, and those that turn the direction of text. */
  private static final Pattern STEERING =
      Pattern.compile("[\\p{Cc}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

  private static final int KEPT_LINES = 2_000;

  private final InputStream in;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean outIsScreen;
  private final boolean errIsScreen;
  private final Set<String> transcript = new LinkedHashSet<>();
  private boolean statusShown;

  /** A terminal whose output goes to pipes. */
  public Terminal(InputStream in, Writer out, Writer err) {
    this(in, out, err, false, false);
  }

  private Terminal(
      InputStream in, Writer out, Writer err, boolean outIsScreen, boolean errIsScreen) {
    this.in = in;
    this.out = new PrintWriter(out);
    this.err = new PrintWriter(err, true);
    this.outIsScreen = outIsScreen;
    this.errIsScreen = errIsScreen;
  }

  /** This process's own. The launcher says which streams are screens, which Java cannot tell. */
  public static Terminal ofProcess() {
    return new Terminal(
        System.in,
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)),
        new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8),
        Boolean.getBoolean("wasserwatch.out.screen"),
        Boolean.getBoolean("wasserwatch.err.screen"));
  }

  public InputStream in() {
    return in;
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  boolean outIsScreen() {
    return outIsScreen;
  }

  boolean errIsScreen() {
    return errIsScreen;
  }

  /** Prints a line of results. */
  public synchronized void result(String line) {
    clearStatus();
    out.println(line);
  }

  /** Prints a line that is not a result, after the results so far. */
  public synchronized void say(String line) {
    clearStatus();
    out.flush();
    err.println(plain(line));
    keep(line);
  }

  /** Adds a line to the transcript without printing it. */
  public synchronized void keep(String line) {
    if (transcript.add(line) && transcript.size() > KEPT_LINES) {
      transcript.remove(transcript.iterator().next());
    }
  }

  /** The latest lines that were said or kept, each once. */
  public synchronized List<String> transcript() {
    return List.copyOf(transcript);
  }

  public void warn(String line) {
    say("warning: " + line);
  }

  public void error(String line) {
    say("wasserwatch: " + line);
  }

  /** Shows a line on a screen until the next is printed. */
  synchronized void status(String line) {
    out.flush();
    err.print(ERASE_LINE + UNWRAPPED.formatted(plain(line)));
    err.flush();
    statusShown = true;
  }

  synchronized void clearStatus() {
    if (statusShown) {
      err.print(ERASE_LINE);
      err.flush();
      statusShown = false;
    }
  }

  /** Text with its control characters spelt out, so that a stream's name cannot steer a screen. */
  public static String plain(String text) {
    return STEERING
        .matcher(text)
        .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
  }
}
