package io.wasserwatch.detect.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.signal.Declared;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignalsTest {
  private static final TimeTolerance NONE = new TimeTolerance(0, 0);
  private static final long MINUTE = 60_000;

  private WindowState state = new WindowState(new Series("s", "", WindowSpec.ofMillis(MINUTE)));

  private void add(long time, NumberLayout layout, double... numbers) {
    state.add(time, layout, numbers, 0, numbers.length);
  }

  private List<UnitFunction> closeAt(long watermark, boolean isAngle, long holdsFor) {
    state =
        Reread.from(
            ByteArrays.write(state, WindowStateSerializer::write), WindowStateSerializer::read);
    declare(isAngle, holdsFor);
    List<UnitFunction> closed = new ArrayList<>();
    state.close(watermark, NONE, window -> closed.add(window.function()));
    return closed;
  }

  private void declare(boolean isAngle, long holdsFor) {
    state.signal().declare(new Declared(false, isAngle, holdsFor > 0, false, holdsFor), true);
  }

  private List<Double> rates() {
    List<Double> rates = new ArrayList<>();
    state.closeTotals(Long.MAX_VALUE, NONE, (time, rate) -> rates.add(rate));
    return rates;
  }

  @Test
  void aTotalThatReadsZeroAndResumesHasNoSpikeAndARealResetGoesOn() {
    double[] totals = {5e6, 5e6 + 2, 0, 0, 5e6 + 8, 5e6 + 10, 1, 3, 5};
    for (int i = 0; i < totals.length; i++) {
      add(1_000L * i, NumberLayout.COUNTER, 0, totals[i]);
    }
    assertThat(rates()).containsExactly(2.0, 2.0, 2.0, 2.0, 2.0);
  }

  @Test
  void twoProcessesUnderOneNameEachHaveTheirBase() {
    for (int i = 1; i <= 3; i++) {
      add(10_000L * i, NumberLayout.COUNTER, 0, i, 11);
      add(10_000L * i + 5, NumberLayout.COUNTER, 0, 1_000 + i, -22);
    }
    assertThat(rates()).containsExactly(0.1, 0.1, 0.1, 0.1);
  }

  @Test
  void aTurnThroughNorthIsItsShortWay() {
    declare(true, 0);
    add(0, NumberLayout.PLAIN, 330, 340);
    assertThat(closeAt(MINUTE, true, 0)).extracting(UnitFunction::mean).containsExactly(335.0);
    add(MINUTE, NumberLayout.PLAIN, 355, 5);
    add(2 * MINUTE, NumberLayout.PLAIN, 10, 20);
    assertThat(closeAt(3 * MINUTE, true, 0))
        .extracting(UnitFunction::mean)
        .containsExactly(360.0, 375.0);
  }

  @Test
  void aValueThatHoldsIsWeightedByItsTimeAlsoInWindowsWithoutARecord() {
    declare(false, 3 * MINUTE);
    add(45_000, NumberLayout.PLAIN, 8);
    add(0, NumberLayout.PLAIN, 0);
    assertThat(closeAt(MINUTE, false, 3 * MINUTE))
        .extracting(UnitFunction::mean)
        .containsExactly(2.0);
    assertThat(state.nextClosing(NONE)).isEqualTo(2 * MINUTE);
    assertThat(closeAt(100 * MINUTE, false, 3 * MINUTE))
        .extracting(UnitFunction::mean)
        .containsExactly(8.0, 8.0, 8.0);
  }
}
