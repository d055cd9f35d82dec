package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.Topics;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** Wasserwatch as it ships: the default detectors, and alerts to Kafka exactly once. */
final class OurJob implements JobUnderTest {
  private final Set<String> drifting = ConcurrentHashMap.newKeySet();
  private final Set<String> copies = ConcurrentHashMap.newKeySet();

  @Override
  public BooleanSupplier build(LocalJob job, Workload workload, Settings settings) {
    Topics.prepare(settings);
    job.deliver(
        Topology.onKafka(job.env(), settings, Scoring.OFF).alerts(),
        "found",
        alert -> {
          // Every stream falls silent at the end of the feed.
          if (alert.type() != Alert.Type.SILENT) {
            (alert.type() == Alert.Type.DRIFT ? drifting : copies).add(alert.stream());
          }
        });
    Set<String> plantedDrift = workload.drifting();
    Set<String> plantedCopies = workload.copies();
    return () ->
        job.metrics().of(CounterName.WINDOWS) >= (long) workload.streams() * workload.minutes()
            && drifting.containsAll(plantedDrift)
            && copies.containsAll(plantedCopies);
  }

  @Override
  public void verify(Workload workload) {
    // A stream that turns into a copy drifts as well.
    drifting.removeAll(workload.copies());
    JobUnderTest.requireFound("drift", workload.drifting(), drifting, workload);
    JobUnderTest.requireFound("matching", workload.copies(), copies, workload);
  }
}
