package io.wasserwatch.detect.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.WindowStateSerializer;
import io.wasserwatch.sketch.Histogram;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DifferencerTest implements Differencer.Sink {
  private final Differencer differencer = new Differencer();
  private final List<String> seen = new ArrayList<>();

  @Override
  public void rate(long time, double perSecond) {
    seen.add(time + ": " + perSecond);
  }

  @Override
  public void histogram(long time, Histogram added) {
    seen.add(time + ": " + Arrays.toString(added.toArray()));
  }

  private void add(long time, double... total) {
    differencer.add(time, total, 0, total.length);
  }

  @Test
  void ratesFollowTimeAndNotArrivalAndRepeatsCountOnce() {
    add(3_000, 0, 50);
    add(1_000, 0, 10);
    add(3_000, 0, 50);
    add(2_000, 0, 20);
    add(5_000, 0, 60);
    differencer.close(5_000, this);
    assertThat(seen).containsExactly("2000: 10.0", "3000: 30.0");
    assertThat(differencer.isLate(2_500)).isTrue();
    assertThat(differencer.nextClosing()).isEqualTo(5_001);
  }

  @Test
  void equalRisesOfADecimalTotalGiveEqualRates() {
    for (int tenths = 99_990; tenths <= 100_010; tenths++) {
      add(1_000L * tenths, 0, tenths / 10.0);
    }
    differencer.close(Long.MAX_VALUE, this);
    assertThat(seen).hasSize(20).allMatch(rate -> rate.endsWith(": 0.1"));
  }

  @Test
  void aLargeWholeTotalKeepsEveryDigit() {
    add(1_000, 0, 9e15);
    add(2_000, 0, 9e15 + 1);
    differencer.close(Long.MAX_VALUE, this);
    assertThat(seen).containsExactly("2000: 1.0");
  }

  @Test
  void aFallIsNoRateUnlessANewStartExplainsIt() {
    add(1_000, 0, 100);
    add(2_000, 0, 5);
    add(3_000, 0, 7);
    add(4_000, 3_500, 30);
    differencer.close(Long.MAX_VALUE, this);
    assertThat(seen).containsExactly("3000: 2.0", "4000: 60.0");
  }

  @Test
  void histogramsGiveTheirNewSamplesAndAllOfThemAfterARestart() {
    add(1_000, 1, 0, 1, 5);
    add(2_000, 1, 0, 1, 6, 1, 2, 4);
    add(3_000, 1, 0, 1, 6, 1, 2, 4);
    add(4_000, 3_500, 0, 1, 9, 1, 2, 9);
    differencer.close(Long.MAX_VALUE, this);
    assertThat(seen)
        .containsExactly(
            "2000: [0.0, 1.0, 1.0, 1.0, 2.0, 4.0]", "4000: [0.0, 1.0, 9.0, 1.0, 2.0, 9.0]");
  }

  @Test
  void totalsAreKeptThroughASnapshot() throws IOException {
    TimeTolerance tolerance = new TimeTolerance(0, 0);
    WindowState state = new WindowState(new Series("s", "", WindowSpec.ofMillis(10_000)));
    List<Window> windows = new ArrayList<>();
    for (int second = 0; second < 10; second++) {
      state.add(1_000L * second, NumberLayout.COUNTER, new double[] {0, 3.0 * second}, 0, 2);
      state.close(1_000L * (second - 2), tolerance, windows::add);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      WindowStateSerializer.write(state, new DataOutputStream(bytes));
      state =
          WindowStateSerializer.read(
              new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    }
    assertThat(state.admit(1_500, NumberLayout.COUNTER, false, tolerance))
        .isEqualTo(WindowState.Admission.LATE);
    state.close(Long.MAX_VALUE, tolerance, windows::add);
    assertThat(windows)
        .singleElement()
        .satisfies(
            window -> {
              assertThat(window.span().samples()).isEqualTo(9);
              assertThat(window.function().mean()).isCloseTo(3, within(1e-12));
            });
  }
}
