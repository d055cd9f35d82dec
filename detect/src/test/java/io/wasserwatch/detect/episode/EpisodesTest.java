package io.wasserwatch.detect.episode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EpisodesTest {
  private static final Alert.Evidence EVIDENCE =
      new Alert.Evidence(new Span(0, 60, 9), "w2", 2, 1, null);

  @Test
  void episodesThatBeginAtOneTimeHaveIdsOfTheirOwnAlsoAfterARestore() {
    Episodes episodes = new Episodes();
    Set<String> ids = new HashSet<>();
    for (int i = 0; i < 3; i++) {
      String id = fire(episodes).id();
      ids.add(id);
      episodes = Reread.of(episodes);
      assertThat(episodes.resolve(Alert.Status.RECOVERED, EVIDENCE, "calm").id()).isEqualTo(id);
    }
    assertThat(ids).hasSize(3).contains(fire(new Episodes()).id());
  }

  @Test
  void anEpisodeExpiresOnceAndNotBeforeItBegan() {
    Episodes episodes = new Episodes();
    String id = fire(episodes).id();
    List<Alert> alerts = new ArrayList<>();
    episodes.expire(10, "gone", alerts::add);
    episodes.expire(99, "gone", alerts::add);
    assertThat(alerts)
        .extracting(Alert::id, Alert::status, Alert::time)
        .containsExactly(tuple(id, Alert.Status.EXPIRED, 60L));
  }

  private static Alert fire(Episodes episodes) {
    return episodes.fire(
        Alert.Type.DRIFT, new Series("pump", "", WindowSpec.RECORD), null, EVIDENCE, "rose");
  }
}
