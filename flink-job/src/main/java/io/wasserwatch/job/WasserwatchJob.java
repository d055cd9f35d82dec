package io.wasserwatch.job;

import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.time.Duration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The job's entry point on a Flink cluster. It takes the flags of {@code wasserwatch run --kafka}.
 */
public final class WasserwatchJob {
  private static final Logger LOG = LoggerFactory.getLogger(WasserwatchJob.class);

  private WasserwatchJob() {}

  /** Checks the options and the topics, and submits the job. */
  public static void main(String[] args) throws Exception {
    Settings settings = JobOptions.parse(args);
    // On Kubernetes the broker and the producers may be starting too. Later, the cluster tries
    // again.
    Topics.await(
            settings,
            Duration.ofMinutes(5),
            cause -> LOG.warn("Waiting: {}", cause),
            Topics::prepareJob)
        .ifPresent(LOG::warn);
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            FlinkOptions.configuration(settings, settings.get(KafkaOptions.UNTIL_END)));

    Topology.onKafka(env, settings, Scoring.OFF).history().notes().forEach(LOG::info);
    env.execute(settings.get(KafkaOptions.NAME));
  }
}
