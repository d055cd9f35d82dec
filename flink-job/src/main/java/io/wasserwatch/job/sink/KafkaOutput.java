package io.wasserwatch.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.checkpoint.CheckpointRequester;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Writes the job's results to their topics. */
public final class KafkaOutput {
  /** Even when JSON escapes every byte in six, a dead letter fits a broker's default of 1 MB. */
  private static final int LONGEST_ORIGINAL = 128 << 10;

  private KafkaOutput() {}

  public static void write(
      DataStream<OutputRecord> alerts,
      DataStream<DeadLetter> deadLetters,
      DataStream<Score> scores,
      Settings settings) {

    List<DataStream<OutputRecord>> wanted = new ArrayList<>();
    if (KafkaOptions.output(settings, KafkaOptions.ALERTS_TOPIC).isPresent()) {
      wanted.add(alerts);
    }
    if (KafkaOptions.output(settings, KafkaOptions.DEAD_LETTER_TOPIC).isPresent()) {
      wanted.add(encoded(deadLetters, "dead-letters", KafkaOutput::ofDeadLetter));
    }
    if (KafkaOptions.output(settings, KafkaOptions.SCORES_TOPIC).isPresent()) {
      wanted.add(encoded(scores, "scores", KafkaOutput::ofScore));
    }
    if (wanted.isEmpty()) {
      return;
    }
    DataStream<OutputRecord> all =
        wanted.stream().reduce((some, more) -> some.union(more)).orElseThrow().global();
    if (KafkaOptions.isLive(settings)) {
      all = CheckpointRequester.after(all, "output-checkpoints", settings);
    }
    DataStream<String> nothing =
        all.transform("output", Types.STRING, new OutputOperator(settings))
            .uid("output")
            .setParallelism(1);
    if (KafkaOptions.isLive(settings)) {
      for (String uid : List.of("alerts", "dead-letters", "scores")) {
        nothing.sinkTo(new ReleasedSink(settings, uid)).name(uid).uid(uid).setParallelism(1);
      }
    }
  }

  /** The JSON is made where the result is, in parallel. */
  private static <T> DataStream<OutputRecord> encoded(
      DataStream<T> results, String name, MapFunction<T, OutputRecord> encoder) {
    return results
        .map(encoder, Serializers.OUTPUT_RECORD.info())
        .name("encode " + name)
        .uid("encode-" + name);
  }

  private static OutputRecord ofDeadLetter(DeadLetter letter) {
    return new OutputRecord(OutputRecord.Kind.DEAD_LETTER, "", "", shortened(letter).toJson());
  }

  private static OutputRecord ofScore(Score score) {
    return new OutputRecord(
        OutputRecord.Kind.SCORE,
        score.stream(),
        "",
        ScoreJson.of(score).toString().getBytes(UTF_8));
  }

  /** The record is still whole at its source, which the letter names. */
  private static DeadLetter shortened(DeadLetter letter) {
    int length = letter.original().length;
    return length <= LONGEST_ORIGINAL
        ? letter
        : new DeadLetter(
            letter.cause(),
            letter.reason()
                + " (the first "
                + LONGEST_ORIGINAL
                + " of "
                + length
                + " bytes are kept here)",
            letter.source(),
            Arrays.copyOf(letter.original(), LONGEST_ORIGINAL));
  }
}
