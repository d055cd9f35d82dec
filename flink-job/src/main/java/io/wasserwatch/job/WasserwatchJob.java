package io.wasserwatch.job;

import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.time.Duration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/**
 * The job's entry point on a Flink cluster. It takes the flags of {@code wasserwatch run --kafka}.
 */
public final class WasserwatchJob {
  private WasserwatchJob() {}

  /** Checks the options and the topics, and submits the job. */
  public static void main(String[] args) throws Exception {
    Settings settings = JobOptions.parse(args);
    Topics.prepare(settings, Duration.ofMinutes(5));
    if (KafkaOptions.isLive(settings)) {
      Topics.aboutOpenAlerts(settings)
          .ifPresent(LoggerFactory.getLogger(WasserwatchJob.class)::warn);
    }
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            FlinkOptions.configuration(settings, settings.get(KafkaOptions.UNTIL_END)));

    Topology.onKafka(env, settings, Scoring.OFF)
        .notes()
        .forEach(LoggerFactory.getLogger(WasserwatchJob.class)::info);
    env.execute(settings.get(KafkaOptions.NAME));
  }
}
