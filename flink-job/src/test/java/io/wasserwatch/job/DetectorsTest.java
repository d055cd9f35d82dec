package io.wasserwatch.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DetectorsTest {
  @ParameterizedTest
  @EnumSource(names = {"STREAMING", "BATCH"})
  void oneCallAddsBothDetectorsToAJobOfOnesOwn(RuntimeExecutionMode mode) throws Exception {
    Random random = new Random(5);
    List<Tuple3<String, Long, Double>> readings = new ArrayList<>();
    for (long second = 0; second < 1_200; second++) {
      double value = random.nextGaussian() + (second >= 900 ? 8 : 0);
      readings.add(Tuple3.of("a", second, value));
      readings.add(Tuple3.of("b", second, value));
    }
    readings.add(Tuple3.of("c", 1_200L, Double.POSITIVE_INFINITY));
    readings.add(Tuple3.of("c", 1_200L, Double.NaN));
    StreamExecutionEnvironment env = local().setRuntimeMode(mode);
    DataStream<Tuple3<String, Long, Double>> input =
        env.fromData(readings)
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<Tuple3<String, Long, Double>>forMonotonousTimestamps()
                    .withTimestampAssigner((reading, none) -> 1_000 * reading.f1));

    Detectors.Output output =
        Detectors.attach(
            input,
            reading ->
                Measurement.reading(reading.f0, Instant.ofEpochSecond(reading.f1), reading.f2),
            "--window",
            "1m");

    List<String> told = new ArrayList<>();
    for (String line : output.alerts().union(output.deadLetters()).executeAndCollect(100)) {
      JsonNode json = new ObjectMapper().readTree(line);
      told.add(
          json.has("type")
              ? json.get("type").asText()
                  + " "
                  + json.get("stream").asText()
                  + " "
                  + json.get("time").asText()
              : json.get("source").asText());
    }
    assertThat(told)
        .containsExactlyInAnyOrder(
            "near-duplicate b 1970-01-01T00:02:00Z",
            "drift a 1970-01-01T00:16:00Z",
            "drift b 1970-01-01T00:16:00Z",
            "subtask 0, element 2400");
  }

  @ParameterizedTest
  @EnumSource(names = {"STREAMING", "BATCH"})
  void copiesThatReportEveryFiveMinutesAreFoundInTheirFirstThreeHours(RuntimeExecutionMode mode)
      throws Exception {
    Random random = new Random(5);
    List<Tuple3<String, Long, Double>> readings = new ArrayList<>();
    for (long second = 0; second < 4 * 3_600; second += 300) {
      double value = random.nextGaussian();
      readings.add(Tuple3.of("a", second, value));
      readings.add(Tuple3.of("b", second, value));
    }
    DataStream<Tuple3<String, Long, Double>> input =
        local()
            .setRuntimeMode(mode)
            .fromData(readings)
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<Tuple3<String, Long, Double>>forMonotonousTimestamps()
                    .withTimestampAssigner((reading, none) -> 1_000 * reading.f1));

    Detectors.Output output =
        Detectors.attach(
            input,
            reading ->
                Measurement.reading(reading.f0, Instant.ofEpochSecond(reading.f1), reading.f2));

    assertThat(output.alerts().executeAndCollect(100))
        .singleElement()
        .asString()
        .contains("near-duplicate", "\"time\":\"1970-01-01T03:00:00Z\"");
  }

  @Test
  void aRichFunctionIsOpenedWithItsContextAndClosed() throws Exception {
    Detectors.Output output = Detectors.attach(local().fromData(1L), new Unusable());

    assertThat(output.deadLetters().executeAndCollect(2))
        .singleElement()
        .asString()
        .contains("of-1-subtask");
    assertThat(Unusable.CLOSED).isTrue();
  }

  @Test
  void twoCallsInOneJobNeedOnlyTwoNames() {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(new Configuration());
    DataStream<Long> input = env.fromSequence(0, 1).uid("streams");
    for (String name : List.of("one", "two")) {
      Detectors.attach(input, i -> Measurement.batch("a", Instant.EPOCH, 1, 2), "--name", name)
          .alerts()
          .print();
    }
    assertThat(env.getStreamGraph().getStreamNodes())
        .extracting(node -> node.getTransformationUID())
        .containsOnlyOnce("streams", "one/streams", "two/streams");
  }

  @ParameterizedTest
  @CsvSource({
    "--windw, 1m, --window",
    "--parallelism, 2, no effect",
    "--topic=a, --replays, no effect"
  })
  void aWrongFlagIsRefusedAtOnce(String first, String second, String reason) {
    DataStream<Long> input = new StreamExecutionEnvironment(new Configuration()).fromSequence(0, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Detectors.attach(
                    input, i -> Measurement.batch("a", Instant.EPOCH, 1), first, second))
        .withMessageContaining(reason);
  }

  private static StreamExecutionEnvironment local() {
    Configuration loopback = new Configuration();
    List.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")
        .forEach(key -> loopback.setString(key, "127.0.0.1"));
    return StreamExecutionEnvironment.createLocalEnvironment(1, loopback);
  }

  /** Makes a dead letter, under a name that it learns when it is opened. */
  private static final class Unusable extends RichMapFunction<Long, Measurement> {
    static final AtomicBoolean CLOSED = new AtomicBoolean();
    private String stream = "unopened";

    @Override
    public void open(OpenContext context) {
      stream = "of-" + getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks() + "-subtask";
    }

    @Override
    public Measurement map(Long element) {
      return Measurement.reading(stream, Instant.EPOCH, Double.POSITIVE_INFINITY);
    }

    @Override
    public void close() {
      CLOSED.set(true);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STREAMING", "BATCH"})
  void jointDriftWorksInAJobOfOnesOwn(RuntimeExecutionMode mode) throws Exception {
    Random random = new Random(5);
    List<Tuple3<String, Long, Double>> readings = new ArrayList<>();
    for (long second = 0; second < 1_800; second++) {
      double load = random.nextGaussian();
      readings.add(Tuple3.of("press/amps", second, load));
      readings.add(
          Tuple3.of(
              "press/force",
              second,
              (second >= 1_500 ? -load : load) + 0.2 * random.nextGaussian()));
    }
    DataStream<Tuple3<String, Long, Double>> input =
        local()
            .setRuntimeMode(mode)
            .fromData(readings)
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<Tuple3<String, Long, Double>>forMonotonousTimestamps()
                    .withTimestampAssigner((reading, none) -> 1_000 * reading.f1));
    Detectors.Output output =
        Detectors.attach(
            input,
            reading ->
                Measurement.reading(reading.f0, Instant.ofEpochSecond(reading.f1), reading.f2),
            "--detect",
            "joint");
    assertThat(output.alerts().executeAndCollect(100))
        .singleElement()
        .asString()
        .contains(
            "\"stream\":\"press\"",
            "\"changed\":[\"relation\"]",
            "\"time\":\"1970-01-01T00:26:00Z\"");
  }
}
