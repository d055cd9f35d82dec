package io.wasserwatch.job;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.silence.Ending;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.operator.CompanyOperator;
import io.wasserwatch.job.operator.ConfirmOperator;
import io.wasserwatch.job.operator.EarlyEnds;
import io.wasserwatch.job.operator.FollowOperator;
import io.wasserwatch.job.operator.MatchOperator;
import io.wasserwatch.job.operator.MeasureOperator;
import io.wasserwatch.job.operator.OutlierOperator;
import io.wasserwatch.job.operator.Pulses;
import io.wasserwatch.job.operator.Router;
import io.wasserwatch.job.operator.Scoring;
import io.wasserwatch.job.operator.ScoutOperator;
import io.wasserwatch.job.operator.ShardOperator;
import io.wasserwatch.job.operator.ShardRouter;
import io.wasserwatch.job.operator.SilenceOperator;
import io.wasserwatch.job.operator.SweepOperator;
import io.wasserwatch.job.operator.WindowOperator;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.sink.KafkaOutput;
import io.wasserwatch.job.source.KafkaInput;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.job.state.Bundle;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.window.Window;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Internal: the one dataflow that files, topics and the demo all go through. */
public final class Topology {

  private static final OutputTag<DeadLetter> UNREADABLE =
      new OutputTag<>("unreadable", Stored.DEAD_LETTER.info());

  private Topology() {}

  /** What comes out. There are no scores unless they were asked for. */
  public record Results(
      DataStream<Alert> alerts, DataStream<DeadLetter> deadLetters, DataStream<Score> scores) {}

  /** The whole job from topics to topics. */
  public static Results onKafka(StreamExecutionEnvironment env, Settings settings) {
    return onKafka(env, settings, Scoring.OFF);
  }

  /** The whole job from topics to topics, for a caller that may want scores without their topic. */
  public static Results onKafka(StreamExecutionEnvironment env, Settings settings, Scoring wanted) {
    Scoring scoring = settings.has(KafkaOptions.SCORES_TOPIC) ? Scoring.ON : wanted;
    Results results =
        of(KafkaInput.read(env, settings), settings, settings.get(KafkaOptions.UNTIL_END), scoring);
    KafkaOutput.write(results.alerts(), results.deadLetters(), settings);
    KafkaOutput.writeScores(results.scores(), settings);
    return results;
  }

  /** Adds the detectors behind a source, without scores. */
  public static Results of(DataStream<Arrival> arrivals, Settings settings, boolean bounded) {
    return of(arrivals, settings, bounded, Scoring.OFF);
  }

  /**
   * Adds the detectors behind a source. A live job has every step whatever {@code --detect} says,
   * so that a savepoint restores under any choice. Bounded input has no savepoints, and is spared
   * the start-up of the steps that are off.
   */
  public static Results of(
      DataStream<Arrival> arrivals, Settings settings, boolean bounded, Scoring scoring) {
    SingleOutputStreamOperator<Bundle> bundles =
        arrivals.process(new SortOut(), Stored.BUNDLE.info()).name("sort out").uid("sort-out");
    SingleOutputStreamOperator<Alert> streams =
        bundles
            .keyBy(bundle -> bundle.series().key(), Types.STRING)
            .transform(
                "streams", Stored.ALERT.info(), new WindowOperator(settings, bounded, scoring))
            .uid("streams");
    DataStream<Window> windows = streams.getSideOutput(WindowOperator.TO_MATCH);
    Rules rules = new Rules(settings);
    Predicate<Alert.Type> needed = type -> !bounded || rules.any(own -> own.detects(type));
    DataStream<Alert> alerts = streams;
    if (needed.test(Alert.Type.NEAR_DUPLICATE)) {
      alerts = alerts.union(nearDuplicates(windows, settings, bounded));
    }
    if (needed.test(Alert.Type.OUTLIER)) {
      alerts = alerts.union(outliers(windows, settings, bounded));
    }
    if (needed.test(Alert.Type.SILENT)) {
      alerts = alerts.union(silences(bundles, settings, bounded));
    }
    return new Results(
        alerts,
        bundles.getSideOutput(UNREADABLE).union(streams.getSideOutput(WindowOperator.REFUSED)),
        streams.getSideOutput(WindowOperator.SCORES));
  }

  private static DataStream<Alert> nearDuplicates(
      DataStream<Window> windows, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<Parcel> routed =
        windows.process(new Router(settings), Stored.PARCEL.info()).name("route").uid("route");
    DataStream<Parcel> own = routed.getSideOutput(Router.OWN);
    DataStream<Parcel> proposals =
        step("match", routed, Stored.PARCEL, new MatchOperator(settings, bounded));
    SingleOutputStreamOperator<Parcel> rounds =
        step("follow", own.union(proposals), Stored.PARCEL, new FollowOperator(settings, bounded));
    DataStream<Parcel> probes = rounds.getSideOutput(FollowOperator.TO_PARTNERS);
    DataStream<Parcel> measured =
        step("measure", own.union(probes), Stored.PARCEL, new MeasureOperator(settings, bounded));
    return step(
        "confirm", rounds.union(measured), Stored.ALERT, new ConfirmOperator(settings, bounded));
  }

  private static DataStream<Alert> outliers(
      DataStream<Window> windows, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<Parcel> split =
        windows.process(new ShardRouter(settings), Stored.PARCEL.info()).name("split").uid("split");
    SingleOutputStreamOperator<Parcel> routed =
        step("shard", split, Stored.PARCEL, new ShardOperator(settings, bounded));
    DataStream<Parcel> sightings =
        step("scout", routed, Stored.PARCEL, new ScoutOperator(settings, bounded))
            .union(
                routed.getSideOutput(ShardOperator.SIGHTED), split.getSideOutput(ShardRouter.OWN));
    SingleOutputStreamOperator<Parcel> inquiries =
        step("company", sightings, Stored.PARCEL, new CompanyOperator(settings, bounded));
    DataStream<Parcel> toSweep =
        split
            .getSideOutput(ShardRouter.TO_SWEEP)
            .union(inquiries.getSideOutput(CompanyOperator.TO_SWEEP));
    DataStream<Parcel> answers =
        step("sweep", toSweep, Stored.PARCEL, new SweepOperator(settings, bounded));
    return step(
        "outliers", inquiries.union(answers), Stored.ALERT, new OutlierOperator(settings, bounded));
  }

  private static DataStream<Alert> silences(
      DataStream<Bundle> bundles, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<Alert> gaps =
        bundles
            .flatMap(new Pulses(settings), Stored.PULSE.info())
            .name("pulses")
            .uid("pulses")
            .keyBy(pulse -> pulse.series().key(), Types.STRING)
            .transform("silence", Stored.ALERT.info(), new SilenceOperator(settings, bounded))
            .uid("silence");
    if (!bounded) {
      return gaps;
    }
    DataStream<Ending> endings = gaps.getSideOutput(SilenceOperator.ENDINGS);
    DataStream<Long> reached =
        endings.map(Ending::reached, Types.LONG).name("reached").uid("reached");
    return gaps.union(
        endings
            .rebalance()
            .connect(reached.broadcast(new MapStateDescriptor<?, ?>[0]))
            .process(new EarlyEnds(), Stored.ALERT.info())
            .name("early ends")
            .uid("early-ends"));
  }

  private static <T> SingleOutputStreamOperator<T> step(
      String name,
      DataStream<Parcel> parcels,
      Stored<T> result,
      OneInputStreamOperator<Parcel, T> operator) {
    return parcels
        .keyBy(Parcel::key, Types.STRING)
        .transform(name, result.info(), operator)
        .uid(name);
  }

  private static final class SortOut extends ProcessFunction<Arrival, Bundle> {
    private static final long serialVersionUID = 1;

    @Override
    public void processElement(Arrival arrival, Context context, Collector<Bundle> bundles) {
      if (arrival instanceof Bundle bundle) {
        bundles.collect(bundle);
      } else if (arrival instanceof Arrival.Rejected rejected) {
        context.output(UNREADABLE, rejected.letter());
      }
    }
  }
}
