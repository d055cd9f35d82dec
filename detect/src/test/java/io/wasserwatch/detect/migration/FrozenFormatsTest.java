package io.wasserwatch.detect.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrozenFormatsTest {
  @ParameterizedTest
  @ValueSource(strings = {"curves", "daily-cycle", "firing", "steady", "stuck", "warming-up"})
  void aFrozenRecordHoldsEveryByteThatItsReleaseWrote(String name) throws IOException {
    byte[] written = Stored.read(name + ".drift", in -> ((DataInputStream) in).readAllBytes());
    assertThat(Layout.bytesOf(Reread.from(written, in -> Layout.read(Format1.Drift.class, in))))
        .isEqualTo(written);
  }

  @Test
  void aRecordIsItsComponentsInOrder() {
    assertThat(
            HexFormat.of()
                .formatHex(Layout.bytesOf(new FormatParts.Repeat(new FormatParts.Span(1, 300, 2)))))
        .isEqualTo("72" + "0000000000000001" + "ac02" + "02");
  }

  @Test
  void aKindThatNoReleaseWroteIsRefused() {
    assertThatThrownBy(
            () -> Reread.from(new byte[] {'?'}, in -> Layout.read(FormatParts.Detail.class, in)))
        .hasMessageContaining("Detail is of no known kind");
  }
}
