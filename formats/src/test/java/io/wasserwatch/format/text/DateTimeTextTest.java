package io.wasserwatch.format.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateTimeTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2024-03-10                              | 2024-03-10T00:00:00Z
      2024-03-10 14:05                        | 2024-03-10T14:05:00Z
      2024/3/10 4:05:06,5                     | 2024-03-10T04:05:06.500Z
      2024-03-10T14:05:06+0530                | 2024-03-10T08:35:06Z
      2024-03-10 14:05:06.123456-05           | 2024-03-10T19:05:06.123Z
      2024-03-10 14:05:06 +0100 CET           | 2024-03-10T13:05:06Z
      2024-03-10 14:05:06 UTC                 | 2024-03-10T14:05:06Z
      2024-03-10T14:05+01:00[Europe/Berlin]   | 2024-03-10T13:05:00Z
      2024-03-10_14-05-06                     | 2024-03-10T14:05:06Z
      2024-03-09 24:00:00                     | 2024-03-10T00:00:00Z
      20240310T140506Z                        | 2024-03-10T14:05:06Z
      10.03.2024 14.05.06                     | 2024-03-10T14:05:06Z
      10.03.2024, 14:05                       | 2024-03-10T14:05:00Z
      10/03/24 12:05:06 AM                    | 2024-03-10T00:05:06Z
      10/03/2024 2:05 p.m. EST                | 2024-03-10T19:05:00Z
      10/03/24 14h05min06s                    | 2024-03-10T14:05:06Z
      14:05 10-03-2024                        | 2024-03-10T14:05:00Z
      10-MAR-24 14:05                         | 2024-03-10T14:05:00Z
      10MAR2024:14:05:06                      | 2024-03-10T14:05:06Z
      10. März 2024                           | 2024-03-10T00:00:00Z
      March 10th, 2024 2:05 PM                | 2024-03-10T14:05:00Z
      Mar 10, 2024 @ 14:05:06.000             | 2024-03-10T14:05:06Z
      Sun, 10 Mar 2024 14:05:06 GMT           | 2024-03-10T14:05:06Z
      Sun Mar 10 14:05:06 PDT 2024            | 2024-03-10T21:05:06Z
      Sun Mar 10 2024 14:05:06 GMT+0100 (CET) | 2024-03-10T13:05:06Z
      2024年3月10日 14:05                      | 2024-03-10T14:05:00Z
      """)
  void readsTheUsualSpellings(String text, Instant expected) {
    assertThat(Instant.ofEpochMilli(Times.parse(text, DateOrder.DMY, ZoneOffset.UTC)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-02-30",
        "2024-03-10 25:00",
        "2024-03-10 14:61",
        "1.2.3",
        "pump 7",
        "10:30",
        "2024-03-10 14:05 soon"
      })
  void refusesWhatIsNoTime(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Times.parse(text, DateOrder.DMY, ZoneOffset.UTC));
  }
}
