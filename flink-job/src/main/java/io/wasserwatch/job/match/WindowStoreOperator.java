package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WindowFetch;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;

/** For each stream: keeps its windows for the horizon, and sends them to the streams that ask. */
final class WindowStoreOperator extends BufferingOperator<StoreInput, DuplicateInput> {
  private static final long serialVersionUID = 1;

  WindowStoreOperator(Settings settings, boolean bounded) {
    super(StoreInput.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<StoreInput> arrived) throws Exception {

    List<Series> receivers = arrived.each(WindowFetch.class, WindowFetch::sendTo);
    for (EmbeddedWindow window : arrived.each(KeyedWindow.class, KeyedWindow::window)) {
      // Version 1 sent a watcher's window here, to be measured.
      if (!isOwn(window)) {
        receivers.add(window.series());
        emit(new KeyedWindow(window.series().key(), time, window), time);
      }
    }
    for (Series receiver : receivers) {
      MessageBatch<StoreInput> wanted =
          receiver.key().equals(key()) ? arrived : around(time, arrived, rules.match(receiver));
      wanted.each(KeyedWindow.class, KeyedWindow::window).stream()
          .filter(this::isOwn)
          .forEach(window -> emit(new KeyedWindow(receiver.key(), time, window), time));
    }
    return arrived.retention();
  }

  private boolean isOwn(EmbeddedWindow window) {
    return window.series().key().equals(key());
  }
}
