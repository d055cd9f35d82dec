package io.wasserwatch.cli.terminal;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Says how a long task is going: in place on a screen, and now and then in a log. */
public final class Progress implements AutoCloseable {
  private static final Duration ON_SCREEN = Duration.ofMillis(500);
  private static final Duration IN_LOG = Duration.ofSeconds(15);

  private final Terminal terminal;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> showing;
  private String last = "";

  public Progress(Terminal terminal, Supplier<String> state) {
    this.terminal = terminal;
    long period = (terminal.errIsScreen() ? ON_SCREEN : IN_LOG).toMillis();
    showing =
        timer.scheduleWithFixedDelay(
            () -> show(state.get()), period, period, TimeUnit.MILLISECONDS);
  }

  private synchronized void show(String state) {
    if (timer.isShutdown()) {
      return;
    }
    if (terminal.errIsScreen()) {
      terminal.status(state);
    } else if (!state.equals(last)) {
      terminal.say(state);
    }
    last = state;
  }

  @Override
  public synchronized void close() {
    showing.cancel(false);
    timer.shutdown();
    terminal.clearStatus();
  }
}
