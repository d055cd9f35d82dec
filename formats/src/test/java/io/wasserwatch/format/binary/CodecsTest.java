package io.wasserwatch.format.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;

class CodecsTest {
  private static byte[] unpack(CompressionCodecName codec, int size, byte[] page)
      throws IOException {
    return new Codecs()
        .getDecompressor(codec)
        .decompress(BytesInput.from(page), size)
        .toInputStream()
        .readAllBytes();
  }

  @Test
  void lz4IsReadWithHadoopsFrameAndWithout() throws IOException {
    // A block of three literals, and before it the lengths unpacked and packed.
    assertThat(unpack(CompressionCodecName.LZ4, 3, new byte[] {0x30, 7, 8, 9}))
        .containsExactly(7, 8, 9);
    assertThat(
            unpack(CompressionCodecName.LZ4, 3, new byte[] {0, 0, 0, 3, 0, 0, 0, 4, 0x30, 7, 8, 9}))
        .containsExactly(7, 8, 9);
  }

  @Test
  void aPageWithoutValuesMayHaveNoBytes() throws IOException {
    assertThat(unpack(CompressionCodecName.SNAPPY, 0, new byte[0])).isEmpty();
  }
}
