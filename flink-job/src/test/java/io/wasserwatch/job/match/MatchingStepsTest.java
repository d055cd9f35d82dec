package io.wasserwatch.job.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.join.DuplicateState;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.JoinInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The keyed steps of the exact join, each in its own harness, joined as the topology joins them.
 */
class MatchingStepsTest {
  private static final long MINUTE = 60_000;

  private static final Settings SETTINGS = Flags.parse(JobOptions.SECTIONS, "--radius", "5%");

  private final List<Alert> alerts = new ArrayList<>();
  private final Rules rules = new Rules(SETTINGS);
  private Harness<JoinInput, JoinInput> handOver;
  private Harness<JoinInput, Alert> match;

  @BeforeEach
  void open() throws Exception {
    handOver =
        new Harness<>(
            () -> new HandOverOperator(SETTINGS, false),
            JoinInput::key,
            Serializers.edge(JoinInput.class));
    match =
        new Harness<>(() -> new JoinOperator(SETTINGS, false), JoinInput::key, Serializers.ALERT);
  }

  private List<Harness<?, ?>> steps() {
    return List.of(handOver, match);
  }

  @AfterEach
  void close() throws Exception {
    for (Harness<?, ?> step : steps()) {
      step.close();
    }
  }

  private void send(String stream, WindowSpec spec, int minute, long seed) throws Exception {
    match.take(
        handOver
            .take(List.of(message(new Series(stream, "", spec), minute, seed)))
            .until(Long.MIN_VALUE));
  }

  private KeyedWindow message(Series series, int minute, long seed) {
    Random random = new Random(seed);
    Span span = new Span(minute * MINUTE, minute * MINUTE, 50);
    Window window =
        new Window(
            series,
            minute,
            span,
            QuantileFunction.of(DoubleStream.generate(random::nextGaussian).limit(50).toArray()));
    return new KeyedWindow(series.key(), rules.match(series).dueAt(window.closesAt()), window);
  }

  private void advanceAndRestart(long watermark) throws Exception {
    alerts.addAll(match.take(handOver.until(watermark)).until(watermark));
    for (Harness<?, ?> step : steps()) {
      step.restart();
    }
  }

  @Test
  void aCopyFiresAtItsSecondWindowAndDivergesAtItsSecondOwn() throws Exception {
    for (int minute = 1; minute <= 9; minute++) {
      send("b", WindowSpec.ofMillis(MINUTE), minute, minute >= 3 && minute <= 6 ? minute : -minute);
      send("a", WindowSpec.ofMillis(MINUTE), minute, minute);
      advanceAndRestart(minute * MINUTE);
    }
    assertThat(alerts)
        .extracting(Alert::stream, Alert::match, Alert::status, Alert::time)
        .containsExactly(
            tuple("b", "a", Alert.Status.FIRING, 4 * MINUTE),
            tuple("b", "a", Alert.Status.DIVERGED, 8 * MINUTE));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void windowsMeetWhereverACheckpointFallsBetweenThem(int checkpoints) throws Exception {
    for (int minute = 1; minute <= 2; minute++) {
      for (int stream = 0; stream < 2; stream++) {
        send("s" + stream, WindowSpec.ofMillis(MINUTE), minute, minute);
        if ((checkpoints >> stream & 1) == 1) {
          for (Harness<?, ?> step : steps()) {
            step.restart();
          }
        }
      }
      advanceAndRestart(minute * MINUTE);
    }

    assertThat(alerts)
        .extracting(Alert::stream, Alert::match, Alert::time)
        .containsExactly(tuple("s1", "s0", 2 * MINUTE));
    // Only the matches are left, and their timer.
    assertThat(handOver.held() + match.held()).isEqualTo(2);
  }

  @Test
  void groupsLengthsAndTimesAreKeptApart() throws Exception {
    for (int minute = 2; minute <= 8; minute += 2) {
      send("a", WindowSpec.ofMillis(MINUTE), minute, minute);
      send("longer", WindowSpec.ofMillis(2 * MINUTE), minute, minute);
      send("later", WindowSpec.ofMillis(MINUTE), minute + 1, minute);
      send("batches", WindowSpec.RECORD, minute, minute);
      handOver.take(
          List.of(message(new Series("b", "other", WindowSpec.ofMillis(MINUTE)), minute, minute)));
    }
    advanceAndRestart(60 * MINUTE);
    assertThat(alerts).isEmpty();
  }

  @Test
  void aStreakAndWindowsThatAnEarlierReleaseLeftGoOn() throws Exception {
    Series copy = new Series("b", "north", WindowSpec.RECORD);

    // No episodes, then one window in a row that matched "a".
    byte[] bytes = Layout.bytesOf(new Streak(new Episodes(), List.of("a"), 1, 0, 0));
    List<Supplier<OneInputStreamOperator<JoinInput, JoinInput>>> releases =
        new ArrayList<>(
            List.of(() -> new EarlierStep(bytes), () -> new HandOverOperator(SETTINGS, false)));
    handOver.close();
    handOver =
        new Harness<>(
            () -> (releases.size() > 1 ? releases.remove(0) : releases.get(0)).get(),
            JoinInput::key,
            Serializers.edge(JoinInput.class));
    handOver.take(List.of(new KeyedWindow(copy.key(), 0, message(copy, 0, 0).window()))).until(0);
    handOver.restart();
    try (Harness<KeyedMessage, JoinInput> store =
        new Harness<>(
            () -> new MatchStage.RetiredStore(SETTINGS, false),
            KeyedMessage::key,
            Serializers.edge(JoinInput.class))) {
      store
          .take(
              List.of(
                  message(copy, 1, 1), message(new Series("a", "north", WindowSpec.RECORD), 1, 1)))
          .restart();
      handOver.take(store.until(60 * MINUTE));
      assertThat(store.held()).isZero();
    }
    advanceAndRestart(60 * MINUTE);
    assertThat(alerts)
        .extracting(Alert::stream, Alert::match, Alert::time)
        .containsExactly(tuple("b", "a", MINUTE));
    assertThat(handOver.held()).isZero();
  }

  private record Streak(
      Episodes episodes,
      List<String> partner,
      @Layout.Count int windows,
      @Layout.Count int outside,
      long lastCompared) {}

  /** Stores one state under the key of each message. */
  private static final class EarlierStep extends BufferingOperator<JoinInput, JoinInput> {
    private static final long serialVersionUID = 1;
    private final byte[] state;

    EarlierStep(byte[] state) {
      super(JoinInput.class, SETTINGS, false);
      this.state = state;
    }

    @Override
    protected long processBatch(long time, MessageBatch<JoinInput> arrived) throws Exception {
      expiringState(Serializers.DUPLICATES, (gone, when) -> {})
          .updateUntil(
              ByteArrays.read(state, Layout.readerOf(DuplicateState.class)), 1_000 * MINUTE);
      return 0;
    }
  }

  @ParameterizedTest
  @CsvSource({"-6, 0", "-5, 1", "0, 1", "5, 1", "6, 0"})
  void batchesMatchWithinTheHorizonWhicheverComesFirst(int delay, int expected) throws Exception {
    for (int minute = 0; minute <= 30; minute++) {
      if (minute == 10 || minute == 11) {
        send("a", WindowSpec.RECORD, minute, minute);
      }
      if (minute - delay == 10 || minute - delay == 11) {
        send("b", WindowSpec.RECORD, minute, minute - delay);
      }
      advanceAndRestart(minute * MINUTE);
    }
    assertThat(alerts).hasSize(expected);
  }

  @Test
  void whenTheStreamsAreGoneTheAlertExpiresAndNothingIsLeft() throws Exception {
    for (int minute = 1; minute <= 3; minute++) {
      send("a", WindowSpec.RECORD, minute, minute);
      send("b", WindowSpec.RECORD, minute, minute);
    }
    advanceAndRestart(Duration.ofDays(1).toMillis());
    assertThat(handOver.held() + match.held()).isEqualTo(2);
    advanceAndRestart(Duration.ofDays(91).toMillis());
    assertThat(alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING, Alert.Status.EXPIRED);
    assertThat(steps()).allSatisfy(step -> assertThat(step.held()).isZero());
  }
}
