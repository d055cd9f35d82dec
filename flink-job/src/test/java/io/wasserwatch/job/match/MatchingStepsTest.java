package io.wasserwatch.job.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedWindow;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The four keyed steps of the exact join, each in its own harness, joined as the topology joins
 * them.
 */
class MatchingStepsTest {
  private static final long MINUTE = 60_000;

  private static final Settings SETTINGS = Flags.parse(JobOptions.SECTIONS, "--radius", "5%");

  private final List<Alert> alerts = new ArrayList<>();
  private final Rules rules = new Rules(SETTINGS);
  private Harness<RoutedWindow, WatchInput> match;
  private Harness<WatchInput, DuplicateInput> follow;
  private Harness<KeyedMessage.StoreInput, DuplicateInput> measure;
  private Harness<DuplicateInput, Alert> confirm;

  @BeforeEach
  void open() throws Exception {
    match =
        new Harness<>(
            () -> new JoinOperator(SETTINGS, false),
            message -> message.key(),
            Serializers.edge(WatchInput.class));
    follow =
        new Harness<>(
            () -> new WatchOperator(SETTINGS, false),
            message -> message.key(),
            Serializers.edge(DuplicateInput.class));
    measure =
        new Harness<>(
            () -> new WindowStoreOperator(SETTINGS, false),
            message -> message.key(),
            Serializers.edge(DuplicateInput.class));
    confirm =
        new Harness<>(
            () -> new DuplicateOperator(SETTINGS, false),
            message -> message.key(),
            Serializers.ALERT);
  }

  private List<Harness<?, ?>> steps() {
    return List.of(match, follow, measure, confirm);
  }

  @AfterEach
  void close() throws Exception {
    for (Harness<?, ?> step : steps()) {
      step.close();
    }
  }

  private void send(String stream, WindowSpec spec, int minute, long seed) throws Exception {
    Random random = new Random(seed);
    Span span = new Span(minute * MINUTE, minute * MINUTE, 50);
    Window window =
        new Window(
            new Series(stream, "", spec),
            minute,
            span,
            QuantileFunction.of(DoubleStream.generate(random::nextGaussian).limit(50).toArray()));
    MatchRule rule = rules.of(stream, "").match(window.series());
    EmbeddedWindow embedded = EmbeddedWindow.of(window, rule.metric());
    long time = rule.dueAt(window.closesAt());
    for (Route route : Routes.of(embedded, rule)) {
      match.take(List.of(new RoutedWindow(RouteKeys.of(route.key()), time, route, embedded)));
    }
    follow.take(
        List.of(
            new KeyedMessage.KeyedRequest(
                window.series().key(), time, ComparisonRequest.of(embedded))));
    measure.take(List.of(new KeyedWindow(window.series().key(), time, embedded)));
  }

  private void advanceAndRestart(long watermark) throws Exception {
    confirm.take(follow.take(match.until(watermark)).until(watermark));
    confirm.take(measure.take(follow.drain(WatchOperator.FETCHES)).until(watermark));
    alerts.addAll(confirm.until(watermark));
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
    assertThat(match.held() + measure.held()).isZero();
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
    assertThat(match.held() + measure.held()).isZero();
    advanceAndRestart(Duration.ofDays(91).toMillis());
    assertThat(alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING, Alert.Status.EXPIRED);
    assertThat(steps()).allSatisfy(step -> assertThat(step.held()).isZero());
  }
}
