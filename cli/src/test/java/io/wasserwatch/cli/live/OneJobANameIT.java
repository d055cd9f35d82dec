package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.Topology;
import io.wasserwatch.job.kafka.NameLease;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.stream.Scoring;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.FenceProducersOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class OneJobANameIT {
  @TempDir Path folder;

  @Test
  void aSecondJobIsRefusedHereAndOnAClusterAndTheFirstGoesOn() throws Exception {
    Site site = new Site(folder);
    String refusal =
        "a job named '"
            + site.name
            + "' is running on "
            + site.broker.address()
            + " already; stop it, or give this one another --name";
    site.send(Site.USUAL.between(0, 16.5));
    try (Run first = site.start()) {
      first.untilAlerted(Site.usualAlerts(), 16);

      Outcome second =
          Outcome.of(
              Stream.concat(
                      Stream.of("run"),
                      site.flags("--state-dir", folder.resolve("second")).stream())
                  .toArray());
      assertThat(second.exit()).isEqualTo(1);
      assertThat(second.err()).hasLineCount(1).contains(refusal);

      // A cluster runs the job graph alone.
      Settings settings = site.settings();
      try (LocalJob third = new LocalJob(FlinkOptions.configuration(settings, false), folder)) {
        Topology.onKafka(third.env(), settings, Scoring.OFF);
        third.start(site.name);
        assertThatThrownBy(third::await).hasRootCauseMessage(refusal);
      }

      site.send(Site.USUAL.between(16.5, Feed.END));
      first.finishWith(Site.usualAlerts());
      assertThat(first.said()).isEmpty();
    }
  }

  @Test
  void anotherAttemptOfTheSameJobTakesTheNameThatItsPredecessorStillHolds() throws Exception {
    Settings settings = new Site(folder).settings();
    try (NameLease stuck = new NameLease(settings, "one");
        NameLease again = new NameLease(settings, "one");
        NameLease other = new NameLease(settings, "two")) {
      stuck.acquire();
      again.acquire();
      assertThatThrownBy(other::acquire).hasMessageContaining("another --name");
    }
  }

  @Test
  void aJobWhoseNameWasTakenGivesWayAndTheLeaseOfADeadOneExpires() throws Exception {
    Site site = new Site(folder);
    try (NameLease first = new NameLease(site.settings(), "one");
        NameLease next = new NameLease(site.settings(), "two")) {
      first.acquire();
      // Signed by a job that never renews it.
      Patiently.until(
          () -> {
            site.broker
                .admin()
                .fenceProducers(
                    List.of(site.name + "-lease"), new FenceProducersOptions().timeoutMs(12_345))
                .all()
                .get();
            assertThatThrownBy(first::requireHeld).hasMessageContaining("another --name");
          });
      next.acquire();
      next.requireHeld();
    }
  }
}
