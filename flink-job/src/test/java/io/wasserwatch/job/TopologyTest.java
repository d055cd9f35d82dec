package io.wasserwatch.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;

class TopologyTest {
  @Test
  void everyStepHasAUidAndRunsOnAllSubtasksWithoutKryo() {
    Settings settings =
        Settings.DEFAULTS
            .with(KafkaOptions.KAFKA, "127.0.0.1:1")
            .with(KafkaOptions.TOPIC, "readings")
            .with(FlinkOptions.PARALLELISM, "8");
    Configuration flink =
        FlinkOptions.configuration(settings, false).set(PipelineOptions.AUTO_GENERATE_UIDS, false);
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(flink);
    Topology.onKafka(env, settings, Scoring.OFF);

    // Building the graph fails on a step without a uid, and on a type that needs Kryo.
    StreamGraph graph = env.getStreamGraph();

    assertThat(flink.get(PipelineOptions.GENERIC_TYPES)).isFalse();
    assertThat(graph.getStreamNodes())
        .filteredOn(
            step ->
                !step.getOperatorName()
                    .matches("commands|request checkpoint|output|(alerts|dead-letters|scores): .*"))
        .extracting(StreamNode::getParallelism)
        .containsOnly(8);
  }
}
