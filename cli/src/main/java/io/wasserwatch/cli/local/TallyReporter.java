package io.wasserwatch.cli.local;

import io.wasserwatch.job.metric.Count;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.LogicalScopeProvider;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Files the job's metrics in a {@link Tally}. Flink finds this class as a service. */
public final class TallyReporter implements MetricReporterFactory {
  private static final String OPTIONS = "metrics.reporter.tally.";

  static void register(Shared<Tally> tally, Configuration flink) {
    flink.setString(OPTIONS + "factory.class", TallyReporter.class.getName());
    flink.setString(OPTIONS + "id", tally.id());
  }

  @Override
  public MetricReporter createMetricReporter(Properties options) {
    Tally tally = new Shared<Tally>(options.getProperty("id")).get();
    return new MetricReporter() {
      @Override
      public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (!LogicalScopeProvider.castFrom(group)
            .getLogicalScope(CharacterFilter.NO_OP_FILTER)
            .contains("." + Count.GROUP)) {
          return;
        }
        Map<String, String> labels = group.getAllVariables();
        if (metric instanceof Counter counter) {
          tally.add(name, labels.getOrDefault("<type>", ""), counter);
        } else if (metric instanceof Gauge<?> gauge) {
          tally.add(name, labels.getOrDefault("<subtask_index>", ""), gauge);
        }
      }

      @Override
      public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

      @Override
      public void open(MetricConfig config) {}

      @Override
      public void close() {}
    };
  }
}
