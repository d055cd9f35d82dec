package io.wasserwatch.detect.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class LayoutTest {
  static final class Mutable {
    static final int NOT_STORED = 1;

    final String name;
    @Layout.Count int count;
    transient int cached = NOT_STORED;
    final List<Own> parts = new ArrayList<>();
    byte last;

    Mutable(String name) {
      this.name = name;
    }
  }

  record Own(long value) {
    void writeTo(DataOutput out) throws IOException {
      out.writeByte((int) value);
    }

    static Own readFrom(DataInput in) throws IOException {
      return new Own(in.readByte());
    }
  }

  @Test
  void aClassIsItsFieldsInTheOrderOfTheirDeclaration() {
    Mutable value = new Mutable("a");
    value.count = 300;
    value.cached = 5;
    value.parts.add(new Own(7));
    value.last = 9;
    assertThat(HexFormat.of().formatHex(Layout.bytesOf(value)))
        .isEqualTo("000161" + "ac02" + "0107" + "09");
    Mutable read = Reread.of(value);
    assertThat(read).usingRecursiveComparison().ignoringFields("cached").isEqualTo(value);
    assertThat(read.cached).isEqualTo(Mutable.NOT_STORED);
  }

  record Sparse(Thread.State state, @Nullable String absent, @Nullable Long present) {}

  @Test
  void anEnumIsItsNameAndANullableFieldSaysWhetherItIsThere() {
    Sparse value = new Sparse(Thread.State.NEW, null, 2L);
    assertThat(HexFormat.of().formatHex(Layout.bytesOf(value)))
        .isEqualTo("00034e4557" + "00" + "010000000000000002");
    assertThat(Reread.of(value)).isEqualTo(value);
  }

  @Test
  void theEndOfTheBytesIsReportedAsItself() {
    assertThatThrownBy(
            () -> Layout.read(Own.class, new DataInputStream(InputStream.nullInputStream())))
        .isInstanceOf(EOFException.class);
  }
}
