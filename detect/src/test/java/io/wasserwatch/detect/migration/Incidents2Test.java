package io.wasserwatch.detect.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.AlertOnset;
import io.wasserwatch.detect.incident.Quantity;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class Incidents2Test {
  @Test
  void anOnsetThatWaitedInACheckpointIsAtItsAlertsTimeAndKnownToAWindow() {
    Object old =
        new Format2Matching.Onset("DRIFT", "pump/flow", "north", Optional.of("pump"), 900_000);

    AlertOnset onset =
        Reread.from(
            Layout.bytesOf(Incidents2.upgrade(old)),
            in -> {
              assertThat(in.readByte()).isEqualTo((byte) 'B');
              return Layout.read(AlertOnset.class, in);
            });

    assertThat(onset)
        .isEqualTo(
            new AlertOnset(
                Alert.Type.DRIFT,
                "pump/flow",
                "north",
                "pump",
                900_000,
                0,
                900_000,
                new Quantity("pump/flow", List.of())));
  }
}
