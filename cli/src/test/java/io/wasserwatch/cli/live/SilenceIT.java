package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.metric.CounterName;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Silence on a topic whose fleet time is a poor guide to one healthy stream. */
@Tag("slow")
class SilenceIT {
  private static final long YEAR = Duration.ofDays(365).toMillis();

  @TempDir Path folder;

  private static Feed.Entry reading(String stream, long time) {
    return new Feed.Entry(
        0,
        stream,
        "{\"stream\":\"%s\",\"time\":%d,\"value\":%d}"
            .formatted(stream, time, Math.floorMod(Long.hashCode(time * 31), 97)));
  }

  @Test
  void aClockThatIsAYearBehindMakesNoOtherStreamSilent() throws Exception {
    isSilentOnlyOnceItStops((second, time) -> List.of(reading("behind", time - YEAR)));
  }

  @Test
  void aFastStreamAmongSlowOnesIsNotSilentWhenTheFleetsTimeLeaps() throws Exception {
    isSilentOnlyOnceItStops(
        (second, time) ->
            second % 60 == 0
                ? List.of(reading("a", time), reading("b", time), reading("c", time))
                : List.of());
  }

  /** The healthy stream sends each second for four minutes of event time. */
  private void isSilentOnlyOnceItStops(BiFunction<Integer, Long, List<Feed.Entry>> others)
      throws Exception {
    Site site = new Site(folder);
    long start = System.currentTimeMillis() - 600_000;
    try (Run run = site.start("--detect", "silent", "--idle", "8s")) {
      long sent = 0;
      for (int from = 0; from < 240; from += 10) {
        List<Feed.Entry> records = new ArrayList<>();
        for (int second = from; second < from + 10; second++) {
          records.addAll(others.apply(second, start + 1_000L * second));
          records.add(reading("healthy", start + 1_000L * second));
        }
        site.sendToOnePartition(records);
        sent += records.size();
        run.untilCounted(CounterName.RECORDS, sent);
        Thread.sleep(400);
      }
      site.sendToOnePartition(
          IntStream.range(240, 361)
              .boxed()
              .flatMap(second -> others.apply(second, start + 1_000L * second).stream())
              .toList());
      run.until(
          () ->
              assertThat(site.alerts())
                  .anyMatch(alert -> alert.get("stream").asText().equals("healthy")));
    }
    assertThat(site.alerts())
        .filteredOn(alert -> alert.get("stream").asText().equals("healthy"))
        .extracting(alert -> Instant.parse(alert.get("last_seen").asText()).toEpochMilli())
        .containsExactly(start + 239_000);
  }
}
