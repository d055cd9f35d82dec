package io.wasserwatch.job.match;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.JoinInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The exact join, which finds near-duplicates under a fixed radius. */
public final class MatchStage {
  private MatchStage() {}

  /** The open alerts of streams that have no fixed radius any more. */
  public static DataStream<KeyedMessage.SubscriptionInput> handedOn(
      SingleOutputStreamOperator<Alert> nearDuplicates) {
    return nearDuplicates.getSideOutput(JoinOperator.HANDED_ON);
  }

  /**
   * Adds the steps.
   *
   * @param nothing has no elements, and serves as the input of a step that only hands state on
   */
  public static SingleOutputStreamOperator<Alert> nearDuplicates(
      DataStream<Window> windows, DataStream<KeyedMessage> nothing, Steps steps) {
    DataStream<JoinInput> due =
        steps.add(windows, "route", "route", edge(JoinInput.class), new Router(steps));
    if (!steps.bounded()) {
      DataStream<JoinInput> waiting =
          steps.buffering(
              nothing, "retired measure", "measure", edge(JoinInput.class), RetiredStore::new);
      due =
          steps.buffering(
              due.union(waiting),
              "hand over",
              "confirm",
              edge(JoinInput.class),
              HandOverOperator::new);
    }
    return steps.buffering(due, "join", "match", Serializers.ALERT, JoinOperator::new);
  }

  /** Gives each window its time, and the key of its next step. */
  private static final class Router extends ControlledOperator<Window, JoinInput> {
    private static final long serialVersionUID = 1;

    private final boolean bounded;

    Router(Steps steps) {
      super(steps.settings());
      bounded = steps.bounded();
    }

    @Override
    public void processElement(StreamRecord<Window> element) {
      Window window = element.getValue();
      Series series = window.series();
      long time = rules.match(series).dueAt(window.closesAt());
      emit(
          new KeyedWindow(bounded ? series.keyOf(series.group()) : series.key(), time, window),
          window.closesAt());
    }
  }

  /** Holds the uid under which earlier releases kept each stream's windows, and sends those on. */
  static final class RetiredStore extends BufferingOperator<KeyedMessage, JoinInput> {
    private static final long serialVersionUID = 1;

    RetiredStore(Settings settings, boolean bounded) {
      super(KeyedMessage.class, settings, bounded);
    }

    @Override
    protected long processBatch(long time, MessageBatch<KeyedMessage> arrived) throws Exception {
      List<Window> own = arrived.each(KeyedWindow.class, KeyedWindow::window);
      if (!own.isEmpty()) {
        around(time, arrived, rules.match(own.get(0).series()))
            .each(KeyedWindow.class, KeyedWindow::window)
            .forEach(window -> emit(new KeyedWindow(key(), time, window), time));
      }
      return 0;
    }
  }
}
