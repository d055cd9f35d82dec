package io.wasserwatch.job.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.ToPeers;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Flags;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.retired.RetiredOperator;
import io.wasserwatch.job.state.Serializers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerOperatorTest {
  private static final long MINUTE = 60_000;
  private static final long DAY = 1_440 * MINUTE;
  private static final Metric W2 = Metric.wasserstein(2);

  private final Random random = new Random(1);
  private final List<Alert> alerts = new ArrayList<>();
  private Settings settings =
      Flags.parse(JobOptions.SECTIONS, "--detect", "outlier", "--forget-after", "1d");
  private Harness<ToPeers, Alert> step;

  @BeforeEach
  void open() throws Exception {
    step = new Harness<>(() -> new PeerOperator(settings, false), ToPeers::key, Serializers.ALERT);
  }

  @AfterEach
  void close() throws Exception {
    step.close();
  }

  /** Pumps send a batch each hour, ten minutes apart. From hour 20 the last of six runs high. */
  private void send(int pumps, int fromHour, int toHour) throws Exception {
    for (int hour = fromHour; hour < toHour; hour++) {
      for (int pump = 0; pump < pumps; pump++) {
        long time = (60L * hour + 10L * pump) * MINUTE;
        double level = pump == 5 && hour >= 20 ? 50 : 0;
        Series series = new Series("pump-" + pump, "", WindowSpec.RECORD);
        QuantileFunction values =
            QuantileFunction.of(
                DoubleStream.generate(() -> level + random.nextGaussian()).limit(50).toArray());
        PeerWindow window =
            PeerWindow.of(new Window(series, hour, new Span(time, time, 50), values), W2);
        step.take(List.of(new ToPeers(PeerWindow.keyOf(series, W2), time + 1, window)));
        alerts.addAll(step.until(time + 1));
      }
      if (hour % 7 == 6) {
        step.restart();
      }
    }
  }

  @Test
  void batchesThatComeAtDifferentTimesAreComparedAndNothingIsLeftWhenTheyStop() throws Exception {
    send(6, 0, 24);
    assertThat(alerts)
        .extracting(Alert::stream, Alert::time)
        .containsExactly(tuple("pump-5", (20 * 60 + 50) * MINUTE));
    alerts.addAll(step.until(3 * DAY));
    assertTheAlertHasExpired();
    assertThat(step.held()).isZero();
  }

  @Test
  void aStreamThatStopsIsForgottenWhileItsPeersGoOn() throws Exception {
    send(6, 0, 24);
    send(5, 24, 46);
    assertThat(alerts).hasSize(1);
    send(5, 46, 52);
    assertTheAlertHasExpired();
  }

  @ParameterizedTest
  @CsvSource({"drift, auto, w2", "outlier, 1h, w2", "outlier, auto, w1"})
  void optionsThatTakeAStreamElsewhereEndItsAlertAtTheRestore(
      String detect, String window, String metric) throws Exception {
    send(6, 0, 24);
    settings =
        Flags.parse(
            JobOptions.SECTIONS, "--detect", detect, "--window", window, "--metric", metric);
    step.restart();
    alerts.addAll(step.until(DAY));
    assertTheAlertHasExpired();
  }

  @Test
  void theOpenAlertOfAnEarlierReleaseEndsUnderItsId() throws Exception {
    Episodes episodes = new Episodes();
    Series series = new Series("pump", "", WindowSpec.RECORD);
    Alert.Evidence evidence =
        Alert.Evidence.detailed(
            new Span(0, MINUTE, 50), "w2", 5, 1, new Detail.Isolation("other", 0.5));
    alerts.add(
        episodes.fire(Alert.Type.OUTLIER, series, null, evidence, "has left its neighbours"));
    Iterator<BufferingOperator<KeyedMessage, Alert>> releases =
        List.<BufferingOperator<KeyedMessage, Alert>>of(
                new Earlier(settings, episodes), new RetiredOperator(settings, false))
            .iterator();
    try (Harness<KeyedMessage, Alert> uid =
        new Harness<>(releases::next, KeyedMessage::key, Serializers.ALERT)) {
      uid.take(
              List.of(
                  new KeyedMessage.Dropped(series.key(), MINUTE),
                  new KeyedMessage.Dropped("waits", 2 * MINUTE)))
          .until(MINUTE);
      uid.restart();
      alerts.addAll(uid.until(2 * MINUTE));
      assertTheAlertHasExpired();
      assertThat(uid.held()).isZero();
    }
  }

  private void assertTheAlertHasExpired() {
    String id = alerts.get(0).id();
    assertThat(alerts)
        .extracting(Alert::id, Alert::status)
        .containsExactly(tuple(id, Alert.Status.FIRING), tuple(id, Alert.Status.EXPIRED));
  }

  /** Stores episodes under the name that earlier releases used. */
  private static final class Earlier extends BufferingOperator<KeyedMessage, Alert> {
    private static final long serialVersionUID = 1;
    private final transient Episodes episodes;

    Earlier(Settings settings, Episodes episodes) {
      super(KeyedMessage.class, settings, false);
      this.episodes = episodes;
    }

    @Override
    protected long processBatch(long time, MessageBatch<KeyedMessage> arrived) throws Exception {
      expiringState(Serializers.RETIRED.get(1), (gone, at) -> {}).updateUntil(episodes, DAY);
      return 0;
    }
  }
}
