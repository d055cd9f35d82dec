package io.wasserwatch.job.stream;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Serializers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * The part of {@link WindowOperator} that sends a stream's records on: their times to silence
 * detection, readings to their device, and refused ones to the dead letters.
 */
final class RecordOutput {
  static final OutputTag<SensorReadings> TO_DEVICES =
      new OutputTag<>("to-devices", Serializers.SENSOR_READINGS.info());

  static final OutputTag<Heartbeat> HEARTBEATS =
      new OutputTag<>("heartbeats", Serializers.HEARTBEAT.info());
  static final OutputTag<DeadLetter> REFUSED =
      new OutputTag<>("refused", Serializers.DEAD_LETTER.info());

  private final Output<?> output;
  private final OperatorMetrics counters;
  private final ToLongFunction<String> silencedUntil;

  RecordOutput(Output<?> output, OperatorMetrics counters, ToLongFunction<String> silencedUntil) {
    this.output = output;
    this.counters = counters;
    this.silencedUntil = silencedUntil;
    counters.declare(CounterName.DEAD_LETTERS);
  }

  void refuse(Bundle bundle, int record, WindowState.Admission why) {
    DeadLetter letter = bundle.refusal(record, why);
    counters.count(letter);
    output.collect(REFUSED, new StreamRecord<>(letter, bundle.times()[record]));
  }

  void sendHeartbeat(Bundle bundle, StreamRules own, long timestamp) {
    if (own.detects(Alert.Type.SILENT)) {
      Provenance provenance = bundle.provenance();
      output.collect(
          HEARTBEATS,
          new StreamRecord<>(
              new Heartbeat(
                  bundle.series(),
                  bundle.times(),
                  provenance == null ? new long[0] : provenance.partitionTimes()),
              timestamp));
    }
  }

  /**
   * Sends the readings that the stream has not refused. Batches, curves and histograms make no
   * rows.
   */
  void send(Bundle bundle, BitSet refused, WindowState state, StreamRules own) {
    WindowSpec.Unit unit = bundle.series().spec().unit();
    boolean areReadings =
        bundle.holdsReadings() && !(unit == WindowSpec.Unit.RECORD && own.hasAutoWindow());
    if (own.detects(Alert.Type.JOINT) && areReadings && refused.cardinality() < bundle.size()) {
      int[] taken = IntStream.range(0, bundle.size()).filter(i -> !refused.get(i)).toArray();
      send(
          bundle.series(),
          Arrays.stream(taken).mapToLong(i -> bundle.times()[i]).toArray(),
          Arrays.stream(taken).mapToDouble(i -> bundle.numbers()[i]).toArray(),
          state,
          own);
    }
  }

  /** Sends the rates of a counter that are complete at a watermark. */
  void sendRates(
      WindowState state,
      long watermark,
      TimeTolerance tolerance,
      StreamRules own,
      boolean bounded) {
    if (own.detects(Alert.Type.JOINT)) {
      Series series = state.series();
      Series sensor =
          new Series(
              series.stream(),
              series.group(),
              own.window(Observation.Kind.READING, bounded ? series.spec() : WindowSpec.AUTO));
      state.closeTotals(
          watermark,
          tolerance,
          (time, rate) -> send(sensor, new long[] {time}, new double[] {rate}, state, own));
    }
  }

  private void send(
      Series sensor, long[] times, double[] values, WindowState state, StreamRules own) {
    String device = own.deviceOf(sensor.stream());
    if (device != null
        && !own.isAngle(sensor)
        && times[0] - state.skew() >= silencedUntil.applyAsLong(sensor.stream())) {
      SensorReadings readings = new SensorReadings(device, sensor, times, values, state.skew());
      output.collect(TO_DEVICES, new StreamRecord<>(readings, readings.earliest()));
    }
  }
}
