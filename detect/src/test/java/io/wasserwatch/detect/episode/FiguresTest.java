package io.wasserwatch.detect.episode;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  @ParameterizedTest
  @CsvSource({
    "0,0",
    "1.9349,1.93",
    "-0.25,-0.25",
    "999.7,1000",
    "101325.4,101325",
    "1.5e-7,1.5e-7",
    "1e15,1e15",
    "Infinity,Infinity"
  })
  void aFigureIsShort(double value, String text) {
    assertThat(Figures.of(value)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "116, 5126304, 116",
    "101332.24,7,101332.2",
    "6.1234,1.9,6.1",
    "1e-9,5,0",
    "2.00000031,3e-7,2.00000031"
  })
  void aFigureShowsTheChange(double value, double change, String text) {
    assertThat(Figures.resolving(value, change)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"0,0%", "0.00001,under 0.01%", "0.0234,2.3%", "12.34,1234%"})
  void aShareIsAPercentage(double share, String text) {
    assertThat(Figures.percent(share)).isEqualTo(text);
  }
}
