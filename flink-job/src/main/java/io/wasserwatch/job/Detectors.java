package io.wasserwatch.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.source.MessageInput;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.stream.Scoring;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFunction;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Adds Wasserwatch's detectors to a Flink job of your own.
 *
 * <pre>{@code
 * Detectors.attach(pumps, p -> Measurement.reading(p.name, p.time, p.bar), "--window", "1m")
 *     .alerts()
 *     .print();
 * }</pre>
 */
public final class Detectors {
  private Detectors() {}

  /** What the detectors emit: one line of JSON for each record, as on Kafka. */
  public static final class Output {
    private final DataStream<String> alerts;
    private final DataStream<String> deadLetters;

    private Output(DataStream<String> alerts, DataStream<String> deadLetters) {
      this.alerts = alerts;
      this.deadLetters = deadLetters;
    }

    /** The start and the end of each episode. */
    public DataStream<String> alerts() {
      return alerts;
    }

    /** The measurements that were unusable, or came after their window had closed. */
    public DataStream<String> deadLetters() {
      return deadLetters;
    }
  }

  /**
   * Watches a stream. In streaming mode its own watermarks close the windows, and they must follow
   * the measurements' times. In batch mode it needs none, and may be in any order.
   *
   * @param measurement turns an element into a measurement. A rich function is opened and closed.
   * @param flags those of {@code wasserwatch run} for input, windows and detection. Operators' uids
   *     begin with {@code --name}, so two calls in one job need two names.
   * @throws IllegalArgumentException if a flag is wrong, or the runtime mode is automatic
   */
  public static <T> Output attach(
      DataStream<T> input, MapFunction<T, Measurement> measurement, String... flags) {
    Settings settings = checked(flags);
    StreamExecutionEnvironment env = input.getExecutionEnvironment();
    RuntimeExecutionMode mode = env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE);
    if (mode == RuntimeExecutionMode.AUTOMATIC) {
      throw new IllegalArgumentException("set the runtime mode to STREAMING or BATCH first");
    }
    boolean bounded = mode == RuntimeExecutionMode.BATCH;
    int before = env.getTransformations().size();
    DataStream<KafkaMessage> messages =
        input
            .map(new Encoding<>(env.clean(measurement)), Serializers.KAFKA_MESSAGE.info())
            .name("encode")
            .uid("encode");
    Topology.Results results =
        Topology.of(MessageInput.read(messages, settings, bounded), settings, bounded, Scoring.OFF);
    Output output =
        new Output(
            results
                .alertRecords()
                .map(alert -> new String(alert.json(), UTF_8), Types.STRING)
                .uid("alerts"),
            results
                .deadLetters()
                .map(letter -> new String(letter.toJson(), UTF_8), Types.STRING)
                .uid("dead-letters"));
    List<Transformation<?>> all = env.getTransformations();
    all.subList(before, all.size())
        .forEach(step -> step.setUid(settings.get(KafkaOptions.NAME) + "/" + step.getUid()));
    return output;
  }

  private static Settings checked(String[] flags) {
    // A --config file may serve the whole job as well, so only flags are refused.
    Set<String> given =
        Arrays.stream(flags).map(word -> word.split("=", 2)[0]).collect(Collectors.toSet());
    for (Section section :
        List.of(KafkaOptions.BROKER_SECTION, KafkaOptions.SECTION, FlinkOptions.SECTION)) {
      for (Option<?> option : section.options()) {
        if (given.contains("--" + option.key()) && !option.equals(KafkaOptions.NAME)) {
          throw new IllegalArgumentException(
              "--"
                  + option.key()
                  + " has no effect here: the sources, sinks and Flink settings are your job's own");
        }
      }
    }
    try {
      Settings settings = Flags.parse(JobOptions.SECTIONS, flags).with(KafkaOptions.CONTROL);
      Rules.check(settings);
      return settings;
    } catch (UsageException wrong) {
      throw new IllegalArgumentException(wrong.getMessage(), wrong);
    }
  }

  /** As native records, measurements meet the same checks and limits as any other input. */
  private static final class Encoding<T> extends RichMapFunction<T, KafkaMessage> {
    private static final long serialVersionUID = 1;

    private final MapFunction<T, Measurement> measurement;
    private long count;

    Encoding(MapFunction<T, Measurement> measurement) {
      this.measurement = measurement;
    }

    @Override
    public void open(OpenContext context) throws Exception {
      if (measurement instanceof RichFunction rich) {
        rich.setRuntimeContext(getRuntimeContext());
        rich.open(context);
      }
    }

    @Override
    public void close() throws Exception {
      if (measurement instanceof RichFunction rich) {
        rich.close();
      }
    }

    @Override
    public KafkaMessage map(T element) throws Exception {
      int subtask = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
      return new KafkaMessage(
          "", subtask, count++, -1, null, measurement.map(element).toString().getBytes(UTF_8));
    }
  }
}
