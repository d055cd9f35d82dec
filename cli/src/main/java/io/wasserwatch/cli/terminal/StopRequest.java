package io.wasserwatch.cli.terminal;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Ctrl-C or SIGTERM, as a request that a command can act on in its own time. A shutdown hook would
 * race with Flink's, which delete what a last savepoint needs. A second signal exits at once.
 */
public final class StopRequest {
  /** The exit code after a signal. */
  public static final int INTERRUPTED = 130;

  private final CountDownLatch made = new CountDownLatch(1);
  private final AtomicBoolean flag = new AtomicBoolean();

  private final Runnable onRequest;

  private StopRequest(Runnable onRequest) {
    this.onRequest = onRequest;
  }

  /** Takes over the two signals. */
  public static StopRequest listen() {
    return listen(() -> {});
  }

  /** The same, with something to do at the first signal. */
  public static StopRequest listen(Runnable onRequest) {
    StopRequest request = new StopRequest(onRequest);
    try {
      // By reflection, because the compiler warns of sun.misc and cannot be told not to.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Consumer<Object> onSignal = received -> request.make();
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.publicLookup()
                  .findVirtual(
                      Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
                  .bindTo(onSignal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException unsupported) {
      // A signal then ends the process as usual, and a job resumes from its last checkpoint.
    }
    return request;
  }

  @SuppressWarnings(
      "SystemExitOutsideMain") // As the signal would have, had it not been taken over.
  private void make() {
    if (made.getCount() == 0) {
      System.exit(INTERRUPTED);
    }
    flag.set(true);
    made.countDown();
    onRequest.run();
  }

  /** Whether a stop is asked for, now or within the given time. */
  public boolean within(Duration time) throws InterruptedException {
    return made.await(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Is set once a stop is asked for. */
  public AtomicBoolean flag() {
    return flag;
  }

  public void await() throws InterruptedException {
    made.await();
  }
}
