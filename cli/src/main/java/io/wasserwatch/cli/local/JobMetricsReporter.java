package io.wasserwatch.cli.local;

import io.wasserwatch.job.metric.CounterName;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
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

/** Files the job's metrics in a {@link JobMetrics}. Flink finds this class as a service. */
public final class JobMetricsReporter implements MetricReporterFactory {
  private static final String OPTIONS = "metrics.reporter.tally.";

  static void register(LocalHandle<JobMetrics> metrics, Configuration flink) {
    flink.setString(OPTIONS + "factory.class", JobMetricsReporter.class.getName());
    flink.setString(OPTIONS + "id", metrics.id());
  }

  @Override
  public MetricReporter createMetricReporter(Properties options) {
    JobMetrics metrics = new LocalHandle<JobMetrics>(options.getProperty("id")).get();
    return new MetricReporter() {
      @Override
      public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (group.getAllVariables().containsKey("<job_name>")) {
          metrics.exposed.put(series(name, group), metric);
        }
        if (!scopeOf(group).contains("." + CounterName.GROUP)) {
          return;
        }
        Map<String, String> labels = group.getAllVariables();
        if (metric instanceof Counter counter) {
          metrics.add(name, labels.getOrDefault("<type>", ""), counter);
        } else if (metric instanceof Gauge<?> gauge) {
          metrics.add(name, labels.getOrDefault("<subtask_index>", ""), gauge);
        }
      }

      @Override
      public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
        metrics.exposed.remove(series(name, group), metric);
      }

      @Override
      public void open(MetricConfig config) {}

      @Override
      public void close() {}
    };
  }

  private static String scopeOf(MetricGroup group) {
    return LogicalScopeProvider.castFrom(group).getLogicalScope(CharacterFilter.NO_OP_FILTER);
  }

  private static String series(String name, MetricGroup group) {
    StringJoiner labels = new StringJoiner(",", "{", "}");
    for (Map.Entry<String, String> label : new TreeMap<>(group.getAllVariables()).entrySet()) {
      if (!label.getKey().matches("<(host|\\w+_id|task_attempt_num)>")) {
        labels.add(
            legal(label.getKey().replaceAll("[<>]", "")) + "=\"" + legal(label.getValue()) + "\"");
      }
    }
    return legal("flink_" + scopeOf(group) + "_" + name) + labels;
  }

  private static String legal(String text) {
    return text.replaceAll("\\W", "_");
  }
}
