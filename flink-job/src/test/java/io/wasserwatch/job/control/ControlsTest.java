package io.wasserwatch.job.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest {
  private static final long HOUR = 3_600_000;
  private static final long NOW = 1_000 * HOUR;
  private static final Settings OWN = Settings.DEFAULTS.with(DetectionOptions.DETECT, "drift");

  private static Controls after(Command command, long watermark) {
    Controls changed =
        Controls.NONE
            .at(NOW, watermark, OWN)
            .after(new ControlJson.Request("me", NOW, command), NOW, watermark, OWN)
            .controls();
    return ControlJson.read(ControlJson.write(changed), Controls.class);
  }

  @Test
  void aSilenceCoversItsLengthOfEventTimeWhetherTheFleetIsAheadBehindOrCatchingUp() {
    Command twoHours = new Command.Silence("pump/*", 2 * HOUR, "");
    assertThat(after(twoHours, NOW).silencedUntil("fan/a")).isEqualTo(Long.MIN_VALUE);
    assertThat(after(twoHours, NOW + 5 * HOUR).silencedUntil("pump/a")).isEqualTo(NOW + 7 * HOUR);
    Controls behind = after(twoHours, NOW - 100 * HOUR);
    assertThat(behind.at(NOW + 2 * HOUR, NOW - 99 * HOUR, OWN).silencedUntil("pump/a"))
        .isEqualTo(NOW - 98 * HOUR);
    assertThat(behind.at(NOW + 3 * HOUR, NOW + 3 * HOUR, OWN).silencedUntil("pump/a"))
        .isEqualTo(NOW + 2 * HOUR);
    assertThat(behind.at(NOW + 200 * HOUR, NOW, OWN).silences()).isEmpty();
  }

  @Test
  void aConfigurationHoldsUntilTheJobRestartsWithOtherDetectionOptions() {
    Controls configured =
        after(
            new Command.Configure(
                List.of(new Settings.Entry("streams: pump/*", "detect", List.of("joint")))),
            NOW);
    Rules rules = new Rules(configured.over(OWN.with(KafkaOptions.TOPIC, "another")));
    assertThat(rules.of("pump/a", "").detects(Alert.Type.JOINT)).isTrue();
    assertThat(rules.of("fan/a", "").detects(Alert.Type.NEAR_DUPLICATE)).isTrue();
    assertThat(
            new Rules(configured.over(Settings.DEFAULTS))
                .of("pump/a", "")
                .detects(Alert.Type.JOINT))
        .isFalse();
  }

  @Test
  void endingASilenceLeavesThoseWhosePatternItFits() {
    Controls both =
        after(
            after(new Command.Silence("pump-*", HOUR, ""), NOW),
            new Command.Silence("pump-3/*", HOUR, ""));
    Controls one = after(both, new Command.EndSilence("pump-*"));
    assertThat(one.silencedUntil("pump-1/flow")).isEqualTo(NOW);
    assertThat(one.silencedUntil("pump-3/flow")).isEqualTo(NOW + HOUR);
    assertThat(after(both, new Command.EndSilence("*")).silencedUntil("pump-3/flow"))
        .isEqualTo(NOW);
  }

  @Test
  void aRestartSaysWhetherAConfigurationHoldsOrIsReplaced() {
    Controls configured =
        after(Command.Configure.of(Settings.DEFAULTS.with(DetectionOptions.DETECT, "joint")), NOW);
    assertThat(configured.aboutRestart(OWN).orElseThrow()).endsWith("has set detect: joint.");
    assertThat(configured.aboutRestart(Settings.DEFAULTS).orElseThrow())
        .contains("replace those of", "dropped detect: joint");
    assertThat(Controls.NONE.at(NOW, NOW, OWN).aboutRestart(Settings.DEFAULTS)).isEmpty();
  }

  private static Controls after(Controls before, Command command) {
    return before.after(new ControlJson.Request("me", NOW, command), NOW, NOW, OWN).controls();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "{}",
        "{'type':'reboot'}",
        "{'type':'relearn','pattern':null}",
        "{'type':'silence','pattern':'*','millis':-1,'comment':''}",
        "{'type':'configure','options':[null]}",
        "{'type':'configure','options':[{'scope':'','key':'radius','values':['wide']}]}",
        "{'type':'configure','options':[{'scope':'x','key':'radius','values':['1']}]}",
        "{'type':'configure','options':[{'scope':'','key':'kafka','values':['a:1']}]}",
        "{'type':'configure','options':[{'scope':'','key':'mute','values':['a']}]}",
        "{'type':'feedback','fault':'f','alerts':{'a':{'stream':'s','match':'','curve':false,'values':[1,2]}}}",
        "{'type':'feedback','fault':'','alerts':{'a':{'stream':'','match':'b','curve':false,'values':[]}}}"
      })
  void aBadCommandIsRefusedBeforeAnyStepSeesIt(String json) {
    assertThatThrownBy(() -> after(ControlJson.read(json.replace('\'', '"'), Command.class), NOW))
        .isInstanceOfAny(
            UsageException.class, IllegalArgumentException.class, IndexOutOfBoundsException.class);
  }
}
