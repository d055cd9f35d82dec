package io.wasserwatch.job.operator;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.ControlUpdate;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * A step that goes by each stream's {@link Rules}. Under {@code --control} it has a second input,
 * on which commands are broadcast, and it keeps the latest {@link Controls} in broadcast state.
 */
public abstract class ControlledOperator<I, O> extends AbstractStreamOperator<O>
    implements OneInputStreamOperator<I, O>, TwoInputStreamOperator<I, String, O> {
  private static final long serialVersionUID = 1;
  private static final String CONTROLS = "controls";

  private final Settings settings;
  protected transient Rules rules;
  protected transient Controls controls;
  protected transient OperatorMetrics counters;
  private transient @Nullable BroadcastState<String, String> stored;

  protected ControlledOperator(Settings settings) {
    this.settings = settings;
  }

  /** Carries out a command, after the controls have taken it. */
  protected void onCommand(Command command) throws Exception {}

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    stored =
        context
            .getOperatorStateStore()
            .getBroadcastState(new MapStateDescriptor<>(CONTROLS, Types.STRING, Types.STRING));
  }

  @Override
  @Initializer
  public void open() throws Exception {
    String json = settings.get(KafkaOptions.CONTROL) ? requireNonNull(stored).get(CONTROLS) : null;
    controls = json == null ? Controls.NONE : ControlJson.read(json, Controls.class);
    rules = new Rules(controls.over(settings));
    counters = new OperatorMetrics(getMetricGroup());
  }

  @Override
  public final void processElement1(StreamRecord<I> element) throws Exception {
    processElement(element);
  }

  @Override
  public final void processElement2(StreamRecord<String> json) throws Exception {
    ControlUpdate update = ControlJson.read(json.getValue(), ControlUpdate.class);
    controls = update.controls();
    rules = new Rules(controls.over(settings));
    requireNonNull(stored).put(CONTROLS, ControlJson.write(controls));
    for (Command command : update.commands()) {
      onCommand(command);
    }
  }

  /** Commands have no say in event time. */
  @Override
  public final void processWatermark1(Watermark mark) throws Exception {
    processWatermark(mark);
  }

  @Override
  public final void processWatermark2(Watermark mark) {}

  protected final void emit(O element, long timestamp) {
    output.collect(new StreamRecord<>(element, timestamp));
  }

  protected final <T> void emit(OutputTag<T> side, T element, long timestamp) {
    output.collect(side, new StreamRecord<>(element, timestamp));
  }
}
