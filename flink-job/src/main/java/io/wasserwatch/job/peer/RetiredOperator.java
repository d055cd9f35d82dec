package io.wasserwatch.job.peer;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.StoredType;
import io.wasserwatch.job.state.ValueWithTimer;
import java.util.function.Consumer;

/**
 * Holds a uid under which earlier releases looked for outliers. It ends their open alerts, and
 * drops the rest.
 */
final class RetiredOperator extends BufferingOperator<KeyedMessage, Alert> {
  private static final long serialVersionUID = 1;

  RetiredOperator(Settings settings, boolean bounded) {
    super(KeyedMessage.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    Consumer<Alert> alerts = alertsTo(output);
    for (StoredType<ValueWithTimer<Episodes>> type : Serializers.RETIRED_OUTLIERS) {
      ExpiringState<Episodes> state = expiringState(type, (episodes, time) -> {});
      for (String key : keysWith(type)) {
        setCurrentKey(key);
        state
            .value()
            .orElseThrow()
            .expire(
                watermark(),
                "since the upgrade a stream is judged by its peers, which are learned anew",
                alerts);
        state.clear();
      }
    }
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedMessage> arrived) {
    return 0;
  }
}
