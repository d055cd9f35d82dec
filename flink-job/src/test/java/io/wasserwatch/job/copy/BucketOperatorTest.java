package io.wasserwatch.job.copy;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.RecentWindows;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.job.edge.KeyedMessage.BucketInput;
import io.wasserwatch.job.edge.KeyedMessage.InBucket;
import io.wasserwatch.job.edge.KeyedMessage.KeyedMeeting;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BucketOperatorTest {
  private static final long MINUTE = 60_000;
  private static final Settings SETTINGS = Flags.parse(JobOptions.SECTIONS);
  private static final QuantileFunction FEED =
      QuantileFunction.of(new Random(1).doubles(100).toArray());

  /** A batch of the one feed, which is kept for five minutes. */
  private static List<InBucket> batch(String stream, int minute) {
    long time = minute * MINUTE;
    Window window =
        new Window(new Series(stream, "", WindowSpec.RECORD), 0, new Span(time, time, 100), FEED);
    HashBucket.Entry entry =
        new HashBucket.Entry(new RecentWindows().next(window), time + 5 * MINUTE);
    return List.of(new InBucket("bucket", time, entry, true));
  }

  @Test
  void aBucketLastsAsLongAsItsLatestShingleAndLeavesNothing() throws Exception {
    try (Harness<BucketInput, PairInput> step =
        new Harness<>(
            () -> new BucketOperator(SETTINGS, false),
            BucketInput::key,
            Serializers.edge(PairInput.class))) {
      assertThat(step.take(batch("a", 0)).until(0)).isEmpty();
      assertThat(leaders(step.take(batch("b", 4)).until(6 * MINUTE))).containsExactly("a");
      step.restart();
      assertThat(leaders(step.take(batch("c", 9)).until(9 * MINUTE))).containsExactly("b");
      step.restart();
      step.until(15 * MINUTE);
      assertThat(step.held()).isZero();
    }
  }

  private static List<String> leaders(List<PairInput> meetings) {
    return meetings.stream().map(one -> ((KeyedMeeting) one).leader().get().stream()).toList();
  }
}
