package io.wasserwatch.job;

import io.wasserwatch.Internal;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.checkpoint.CheckpointRequester;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.copy.CopyStage;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.incident.IncidentStage;
import io.wasserwatch.job.joint.JointOperator;
import io.wasserwatch.job.match.MatchStage;
import io.wasserwatch.job.operator.CommandOperator;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.Trials;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.peer.PeerOperator;
import io.wasserwatch.job.retired.RetiredOperator;
import io.wasserwatch.job.silence.SilenceStage;
import io.wasserwatch.job.sink.AlertEncoder;
import io.wasserwatch.job.sink.KafkaOutput;
import io.wasserwatch.job.sink.StatusSink;
import io.wasserwatch.job.source.IntakeOperator;
import io.wasserwatch.job.source.KafkaInput;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.stream.History;
import io.wasserwatch.job.stream.Scoring;
import io.wasserwatch.job.stream.WindowStage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;

/** The one dataflow that files, topics and the demo all go through. */
@Internal
public final class Topology {

  private static final OutputTag<String> WATERMARKS_ONLY =
      new OutputTag<>("watermarks-only", Types.STRING);

  private Topology() {}

  /**
   * What comes out. There are no scores unless they were asked for.
   *
   * @param alertRecords the alerts as users read them, in JSON and with their labels
   */
  public record Results(
      DataStream<Alert> alerts,
      DataStream<OutputRecord> alertRecords,
      DataStream<DeadLetter> deadLetters,
      DataStream<Score> scores,
      DataStream<StreamStatus> statuses,
      DataStream<Decision> decisions,
      DataStream<String> notices,
      History history) {}

  /** The whole job from topics to topics. There are scores if they are wanted, or have a topic. */
  public static Results onKafka(StreamExecutionEnvironment env, Settings settings, Scoring wanted) {
    Scoring scoring = settings.has(KafkaOptions.SCORES_TOPIC) ? Scoring.ON : wanted;
    Results results =
        of(
                KafkaInput.read(env, settings),
                List.of(settings),
                !KafkaOptions.isLive(settings),
                scoring,
                KafkaOptions.isLive(settings))
            .get(0);
    KafkaOutput.write(results.alertRecords(), results.deadLetters(), results.scores(), settings);
    if (KafkaOptions.isLive(settings)) {
      results.statuses().sinkTo(new StatusSink(settings)).name("statuses").uid("statuses");
    }
    return results;
  }

  /**
   * Adds the detectors behind a source. A live job has every step whatever {@code --detect} says,
   * so that a savepoint restores under any choice. Bounded input has no savepoints, and is spared
   * the start-up of the steps that are off.
   */
  public static Results of(
      DataStream<SourceRecord> records, Settings settings, boolean bounded, Scoring scoring) {
    return of(records, List.of(settings), bounded, scoring, false).get(0);
  }

  /**
   * The same for bounded input and several settings, which must agree in {@link
   * Trials#sharedByWindows}. Scores are the first one's.
   */
  public static List<Results> ofTrials(
      DataStream<SourceRecord> records, List<Settings> trials, Scoring scoring) {
    return of(records, trials, true, scoring, false);
  }

  private static List<Results> of(
      DataStream<SourceRecord> records,
      List<Settings> trials,
      boolean bounded,
      Scoring scoring,
      boolean isLiveOnKafka) {
    Settings settings = trials.get(0);
    SingleOutputStreamOperator<Bundle> bundles =
        records
            .transform("intake", Serializers.BUNDLE.info(), new IntakeOperator(settings, bounded))
            .uid("sort-out");
    SingleOutputStreamOperator<String> commands =
        isLiveOnKafka
            ? bundles
                .getSideOutput(WATERMARKS_ONLY)
                .global()
                .transform("commands", Types.STRING, new CommandOperator(settings))
                .uid("commands")
                .setParallelism(1)
            : null;
    DataStream<String> updates =
        commands == null
            ? null
            : CheckpointRequester.after(commands, "command-checkpoints", settings);
    Steps steps = new Steps(settings, bounded, settings.get(KafkaOptions.CONTROL) ? updates : null);
    List<History> histories = trials.stream().map(History::read).toList();
    WindowStage streams = WindowStage.of(bundles, steps, scoring, trials, histories);
    DataStream<String> notices =
        bundles.getSideOutput(IntakeOperator.NOTICES).union(streams.notices());
    if (commands != null) {
      notices = notices.union(commands.getSideOutput(CommandOperator.NOTICES));
    }
    Map<Object, List<DataStream<Alert>>> shared = new HashMap<>();
    List<Results> results = new ArrayList<>();
    for (int i = 0; i < trials.size(); i++) {
      Steps own = new Steps(trials.get(i), bounded, steps.commands());
      History history = histories.get(i);
      DataStream<Alert> alerts = streams.alertsUnder(i);
      for (DataStream<Alert> more :
          shared.computeIfAbsent(
              Trials.sharedAfterWindows(trials.get(i)),
              first -> afterWindows(streams, own, history))) {
        alerts = alerts.union(more);
      }
      DataStream<Alert> grouped = IncidentStage.alerts(alerts, streams.streamReports(), own);
      results.add(
          new Results(
              grouped,
              AlertEncoder.encoded(grouped, own),
              bundles.getSideOutput(IntakeOperator.UNREADABLE).union(streams.refused()),
              streams.scores(),
              streams.statuses(),
              streams.logDecisions(),
              notices,
              history));
    }
    return results;
  }

  /** Adds the detectors that come after the windows, and returns their alerts. */
  private static List<DataStream<Alert>> afterWindows(
      WindowStage streams, Steps steps, History history) {
    Rules rules = new Rules(steps.settings());
    boolean bounded = steps.bounded();
    Predicate<Alert.Type> needed = type -> !bounded || rules.any(own -> own.detects(type));
    List<DataStream<Alert>> alerts = new ArrayList<>();
    boolean joins = !bounded || rules.any(StreamRules::joins);
    boolean followsCopies = !bounded || rules.any(StreamRules::followsCopies);
    DataStream<KeyedMessage.SubscriptionInput> toPairs = streams.toPairs();
    if (joins) {
      SingleOutputStreamOperator<Alert> withinRadius =
          MatchStage.nearDuplicates(streams.windows(), streams.nothing(), steps);
      alerts.add(withinRadius);
      toPairs = bounded ? toPairs : toPairs.union(MatchStage.handedOn(withinRadius));
    }
    if (needed.test(Alert.Type.OUTLIER)) {
      alerts.add(PeerOperator.alerts(streams.toPeers(), steps));
    }
    if (!bounded) {
      alerts.addAll(RetiredOperator.alerts(streams.nothing(), steps));
    }
    if (followsCopies || needed.test(Alert.Type.REPLAY)) {
      CopyStage copies = new CopyStage(streams.shingles(), steps);
      if (followsCopies) {
        alerts.add(copies.nearDuplicates(toPairs));
      }
      if (needed.test(Alert.Type.REPLAY)) {
        alerts.add(copies.replays(streams.inheritedReplays()));
      }
    }
    if (needed.test(Alert.Type.SILENT)) {
      alerts.add(SilenceStage.alerts(streams.heartbeats(), steps));
    }
    if (needed.test(Alert.Type.JOINT)) {
      alerts.add(JointOperator.alerts(streams.readings(), steps, history.devices()));
    }
    return alerts;
  }
}
