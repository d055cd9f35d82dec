package io.wasserwatch.job.option;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceNamingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    pump-7/pressure                                     | pump-7
    pressure                                            |
    cpu/host=a/usage                                    | cpu/host=a
    up/instance=a:9100,job=node                         | instance=a:9100
    calls_total/service=cart/rate                       | service=cart
    calls_total/handler=/api/v1,pod=cart-1,service=cart | pod=cart-1
    free/instance=a,mount=/var/lib                      | instance=a
    heat/room=hall                                      | room=hall
    """)
  void aDeviceIsNeverAMetric(String stream, String device) {
    assertThat(DeviceNaming.parse("auto").deviceOf(stream)).isEqualTo(device);
  }
}
